! Solves Laplace's equation on the L-shaped domain with linear triangles, and adapts the mesh in a loop.
!
!   gfortran poisson.f90 $(pkg-config --cflags --libs meshfront-fortran) && ./a.out
!
! The solution r^(2/3) sin(2 theta / 3) is singular at the inner corner. With N nodes, the error in the energy norm
! therefore falls only as N^(-1/3) under uniform refinement, but as N^(-1/2) on adapted meshes.
program poisson
  use meshfront
  implicit none

  real(mf_real), parameter :: pi = acos(-1.0_mf_real)
  real(mf_real), allocatable :: points(:, :), u(:)
  integer, allocatable :: triangles(:, :)
  type(mf_mesh) :: mesh, next
  type(mf_options) :: options
  type(mf_estimate_info) :: estimate
  character(len=300) :: message
  integer :: status, step

  call mf_options_new(options)
  print '(a)', 'refinement   nodes  energy error     estimate'

  call mf_options_set(options, 'refine.scheme', 'split')
  call begin_with_three_squares()
  do step = 1, 6
    call mf_mesh_new_refined(mesh, next, options=options, status=status, message=message)
    call go_on_with_next('uniform')
  end do
  call mf_mesh_free(mesh)

  call begin_with_three_squares()
  call mf_mesh_new_refined(mesh, next, options=options, status=status, message=message)
  do step = 1, 10
    call mf_options_set_number(options, 'adapt.elements', 50 * 2.0_mf_real**step)
    call go_on_with_next('adapted')
    ! The estimate has left a field of sizes on the mesh. The new mesh gets the old solution, from which CG starts.
    if (step < 10) call mf_mesh_new_remeshed(mesh, next, options=options, status=status, message=message)
  end do
  call mf_mesh_free(mesh)
  call mf_options_free(options)

contains

  subroutine check()
    if (status == MF_OK) return
    print *, trim(message)
    error stop
  end subroutine check

  subroutine begin_with_three_squares()
    integer, parameter :: corners(3, 8) = reshape([0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, -1, 1, 0, -1, 0, 0, -1, -1, 0, &
        0, -1, 0], [3, 8])
    integer :: i
    call mf_mesh_new(mesh)
    call mf_mesh_add_nodes(mesh, real(corners, mf_real))
    call mf_mesh_add_elements(mesh, MF_TRI3, reshape([(1, i, i + 1, i = 2, 7)], [3, 6]))
    ! New nodes on the boundary will join this set.
    call mf_mesh_add_set(mesh, 'boundary', MF_SET_OF_NODES, [(i, i = 1, 8)])
    call mf_mesh_set_field(mesh, 'u', MF_SET_OF_NODES, reshape([(0.0_mf_real, i = 1, 8)], [1, 8]), status, message)
    call check()
  end subroutine begin_with_three_squares

  ! Takes the next mesh, solves on it, and estimates the error.
  subroutine go_on_with_next(label)
    character(len=*), intent(in) :: label
    real(mf_real), allocatable :: start(:, :)
    integer, allocatable :: shapes(:), connectivity(:), boundary(:)
    call check()
    call mf_mesh_free(mesh)
    mesh = next
    call mf_mesh_get_nodes(mesh, points)
    call mf_mesh_get_elements(mesh, shapes, connectivity)
    call mf_mesh_get_set_members(mesh, 1, boundary)
    call mf_mesh_get_field_values(mesh, 'u', MF_SET_OF_NODES, start, status, message)
    call check()
    triangles = reshape(connectivity, [3, size(shapes)])
    u = start(1, :)
    call solve(boundary)
    call mf_mesh_set_field(mesh, 'u', MF_SET_OF_NODES, reshape(u, [1, size(u)]))
    call mf_mesh_estimate(mesh, 'u', estimate, options, status=status, message=message)
    call check()
    print '(a10, i8, 2es13.3)', label, size(u), energy_error(), estimate%error
  end subroutine go_on_with_next

  ! From 0 on the positive x axis round to 3 pi / 2.
  real(mf_real) function theta(point)
    real(mf_real), intent(in) :: point(:)
    theta = 0
    if (norm2(point) > 0) theta = modulo(atan2(point(2), point(1)) + pi / 4, 2 * pi) - pi / 4
  end function theta

  ! The gradients of a triangle's shape functions, and its area.
  subroutine geometry_of(triangle, slopes, area)
    integer, intent(in) :: triangle
    real(mf_real), intent(out) :: slopes(2, 3), area
    real(mf_real) :: sides(2, 3)
    integer :: i
    do i = 1, 3
      sides(:, i) = points(:2, triangles(mod(i + 1, 3) + 1, triangle)) - points(:2, triangles(mod(i, 3) + 1, triangle))
    end do
    area = (sides(1, 1) * sides(2, 2) - sides(2, 1) * sides(1, 2)) / 2
    slopes(1, :) = -sides(2, :) / (2 * area)
    slopes(2, :) = sides(1, :) / (2 * area)
  end subroutine geometry_of

  ! Conjugate gradients, element by element.
  subroutine solve(boundary)
    integer, intent(in) :: boundary(:)
    real(mf_real), allocatable :: stiffness(:, :, :), residual(:), way(:), image(:)
    real(mf_real) :: slopes(2, 3), area, squares, before, length
    integer :: i
    allocate (stiffness(3, 3, size(triangles, 2)), residual(size(u)), way(size(u)), image(size(u)))
    do i = 1, size(triangles, 2)
      call geometry_of(i, slopes, area)
      stiffness(:, :, i) = area * matmul(transpose(slopes), slopes)
    end do
    do i = 1, size(boundary)
      u(boundary(i)) = norm2(points(:, boundary(i)))**(2 / 3.0_mf_real) * sin(2 * theta(points(:, boundary(i))) / 3)
    end do
    call multiply(stiffness, boundary, -u, residual)
    way(:) = residual
    squares = sum(residual**2)
    do while (squares > 1e-16_mf_real)
      call multiply(stiffness, boundary, way, image)
      length = squares / dot_product(way, image)
      u(:) = u + length * way
      residual(:) = residual - length * image
      before = squares
      squares = sum(residual**2)
      way(:) = residual + squares / before * way
    end do
  end subroutine solve

  subroutine multiply(stiffness, boundary, vector, image)
    real(mf_real), intent(in) :: stiffness(:, :, :), vector(:)
    integer, intent(in) :: boundary(:)
    real(mf_real), intent(out) :: image(:)
    integer :: triangle, i, j
    image = 0
    do triangle = 1, size(triangles, 2)
      do j = 1, 3
        do i = 1, 3
          image(triangles(i, triangle)) = image(triangles(i, triangle)) + &
              stiffness(i, j, triangle) * vector(triangles(j, triangle))
        end do
      end do
    end do
    image(boundary) = 0
  end subroutine multiply

  ! Against the exact gradient, at the centres of 36 pieces of each triangle.
  real(mf_real) function energy_error()
    integer, parameter :: pieces = 6
    real(mf_real) :: slopes(2, 3), area, own(2), corners(2, 3), shares(2), at(2), exact(2)
    integer :: triangle, i, j
    energy_error = 0
    do triangle = 1, size(triangles, 2)
      call geometry_of(triangle, slopes, area)
      own = matmul(slopes, u(triangles(:, triangle)))
      corners = points(:2, triangles(:, triangle))
      do i = 0, pieces - 1
        do j = 0, pieces - 1
          shares = ([i, j] + merge(1, 2, i + j < pieces) / 3.0_mf_real) / pieces
          if (i + j >= pieces) shares = 1 - shares
          at = matmul(corners, [1 - sum(shares), shares])
          exact = 2 / (3 * norm2(at)**(1 / 3.0_mf_real)) * [-sin(theta(at) / 3), cos(theta(at) / 3)]
          energy_error = energy_error + area / pieces**2 * sum((exact - own)**2)
        end do
      end do
    end do
    energy_error = sqrt(energy_error)
  end function energy_error

end program poisson
