! A solver that describes an annular plate through callbacks, lends its own polar mesher to compete with the built-in
! one, and takes the best mesh into its own arrays.
module annulus_model
  use meshfront
  implicit none
  private

  real(mf_real), parameter :: turn = 2 * acos(-1.0_mf_real)

  ! One plane face, with the ids 1 and 2 for its outer and inner circle.
  type, extends(mf_host), public :: annulus
    real(mf_real) :: radii(2) = [50, 20]
  contains
    procedure :: body_count, face_count, face_id, face => describe_face, use_count, edge_use, edge => describe_edge
    procedure :: surface_point, curve_point
  end type annulus

  type, extends(mf_host_mesher), public :: polar_mesher
    real(mf_real) :: radii(2) = 0
  contains
    procedure :: mesh => polar_mesh
  end type polar_mesher

contains

  subroutine body_count(self, count)
    class(annulus), intent(inout) :: self
    integer, intent(out) :: count
    count = 1
    if (self%radii(2) >= self%radii(1)) call self%fail('the hole is wider than the plate')
  end subroutine body_count

  subroutine face_count(self, body, count)
    class(annulus), intent(inout) :: self
    integer, intent(in) :: body
    integer, intent(out) :: count
    count = 1
    if (body /= 1) call self%fail('there is one body')
  end subroutine face_count

  subroutine face_id(self, body, index, face)
    class(annulus), intent(inout) :: self
    integer, intent(in) :: body, index
    integer(mf_id), intent(out) :: face
    face = 1
    if (body /= 1 .or. index /= 1) call self%fail('there is one face')
  end subroutine face_id

  subroutine describe_face(self, face, info)
    class(annulus), intent(inout) :: self
    integer(mf_id), intent(in) :: face
    type(mf_face), intent(out) :: info
    info = mf_face(loop_count=2, u_interval=[-1, 1] * self%radii(1), v_interval=[-1, 1] * self%radii(1))
    if (face /= 1) call self%fail('there is one face')
  end subroutine describe_face

  subroutine use_count(self, face, loop_index, count)
    class(annulus), intent(inout) :: self
    integer(mf_id), intent(in) :: face
    integer, intent(in) :: loop_index
    integer, intent(out) :: count
    count = 1
    if (face /= 1 .or. loop_index > 2) call self%fail('there are two loops')
  end subroutine use_count

  subroutine edge_use(self, face, loop_index, index, edge, reversed)
    class(annulus), intent(inout) :: self
    integer(mf_id), intent(in) :: face
    integer, intent(in) :: loop_index, index
    integer(mf_id), intent(out) :: edge
    logical, intent(out) :: reversed
    edge = loop_index
    reversed = loop_index == 2
    if (face /= 1 .or. index /= 1) call self%fail('each loop has one edge')
  end subroutine edge_use

  subroutine describe_edge(self, edge, info)
    class(annulus), intent(inout) :: self
    integer(mf_id), intent(in) :: edge
    type(mf_edge), intent(out) :: info
    info%interval(2) = turn
    if (edge > 2) call self%fail('there are two edges')
  end subroutine describe_edge

  subroutine surface_point(self, face, u, v, point)
    class(annulus), intent(inout) :: self
    integer(mf_id), intent(in) :: face
    real(mf_real), intent(in) :: u, v
    real(mf_real), intent(out) :: point(3)
    point = [u, v, 0.0_mf_real]
    if (face /= 1) call self%fail('there is one face')
  end subroutine surface_point

  subroutine curve_point(self, edge, t, point)
    class(annulus), intent(inout) :: self
    integer(mf_id), intent(in) :: edge
    real(mf_real), intent(in) :: t
    real(mf_real), intent(out) :: point(3)
    point = self%radii(edge) * [cos(t), sin(t), 0.0_mf_real]
  end subroutine curve_point

  ! The study varies the number of spokes, and the width of the rings as a share of the size.
  subroutine polar_mesh(self, size, values, mesh, status, message)
    class(polar_mesher), intent(inout) :: self
    real(mf_real), intent(in) :: size, values(*)
    type(mf_mesh), intent(in) :: mesh
    integer, intent(inout) :: status
    character(len=*), intent(inout) :: message
    real(mf_real), allocatable :: nodes(:, :)
    integer, allocatable :: quads(:, :)
    real(mf_real) :: radius
    integer :: spokes, rings, i, j, node, next
    spokes = nint(values(1))
    rings = max(1, nint((self%radii(1) - self%radii(2)) / (values(2) * size)))
    allocate (nodes(3, spokes * (rings + 1)), quads(4, spokes * rings))
    do j = 0, rings
      radius = self%radii(2) + (self%radii(1) - self%radii(2)) * j / rings
      do i = 1, spokes
        node = j * spokes + i
        next = j * spokes + mod(i, spokes) + 1
        nodes(:, node) = radius * [cos(turn * i / spokes), sin(turn * i / spokes), 0.0_mf_real]
        if (j < rings) quads(:, node) = [node, node + spokes, next + spokes, next]
      end do
    end do
    call mf_mesh_add_nodes(mesh, nodes, status, message)
    if (status == MF_OK) call mf_mesh_add_elements(mesh, MF_QUAD4, quads, status, message)
  end subroutine polar_mesh

end module annulus_model

program solver
  use meshfront
  use annulus_model
  implicit none

  call mesh_the_plate()

contains

  subroutine mesh_the_plate()
    type(annulus), target :: plate
    type(polar_mesher), target :: polar
    type(mf_options) :: options
    type(mf_geometry) :: geometry
    type(mf_reference) :: reference
    type(mf_mesher) :: mesher
    type(mf_study) :: study
    type(mf_mesh) :: mesh
    type(mf_study_info) :: outcome
    type(mf_candidate_info) :: best
    real(mf_real), allocatable :: nodes(:, :)
    integer, allocatable :: shapes(:), connectivity(:)
    character(len=300) :: message
    integer :: status

    polar%radii = plate%radii
    call mf_options_new(options)
    call mf_options_set(options, 'size', '8')
    call mf_options_set(options, 'candidates', '6')
    call mf_options_set(options, 'study.builtin', 'on')
    call mf_geometry_new(plate, geometry, options, status=status, message=message)
    if (status == MF_OK) call mf_reference_new(geometry, reference, options, status=status, message=message)
    if (status == MF_OK) call mf_study_new(reference, study, options=options, status=status, message=message)
    if (status == MF_OK) call mf_mesher_new('polar', polar, mesher, status, message)
    if (status == MF_OK) call mf_mesher_add_integer(mesher, 'spokes', 16, 48, 28, status, message)
    if (status == MF_OK) call mf_mesher_add_real(mesher, 'width', 0.7_mf_real, 1.3_mf_real, 1.0_mf_real, status, message)
    if (status == MF_OK) call mf_study_add_mesher(study, mesher, status, message)
    if (status == MF_OK) call mf_study_run(study, status=status, message=message)
    if (status == MF_OK) call mf_study_get_info(study, outcome, status, message)
    if (status == MF_OK) call mf_study_get_candidate(study, outcome%selected, best, status, message)
    if (status == MF_OK) call mf_study_get_mesh(study, outcome%selected, mesh, status, message)
    if (status == MF_OK) call mf_mesh_get_nodes(mesh, nodes, status, message)
    if (status == MF_OK) call mf_mesh_get_elements(mesh, shapes, connectivity, status, message)

    call mf_mesh_free(mesh)
    call mf_study_free(study)
    call mf_mesher_free(mesher)
    call mf_reference_free(reference)
    call mf_geometry_free(geometry)
    call mf_options_free(options)
    if (status /= MF_OK) then
      print '(a)', trim(message)
      error stop
    end if
    print '(3a, i0, a, i0, a)', 'Selected ', best%source, ': ', size(shapes), ' elements, of which ', &
        best%failed_count, ' fail.'
    print '(a, 2f9.4)', 'The radii run over', minval(norm2(nodes, 1)), maxval(norm2(nodes, 1))
  end subroutine mesh_the_plate

end program solver
