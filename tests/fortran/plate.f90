! A plate of 10 by 10 as a Fortran host with every optional procedure, a mesher, sizes and a monitor.
module plate_model
  use meshfront
  implicit none
  private

  integer(mf_id), parameter, public :: face_id = 5000000000_mf_id
  real(mf_real), parameter, public :: corners(3, 5) = reshape([0, 0, 0, 10, 0, 0, 10, 10, 0, 0, 10, 0, 0, 0, 0], [3, 5])

  ! Edge i runs from vertex i to the next, but edge 3 the other way.
  type, extends(mf_host), public :: plate
    integer :: calls = 0, failing_call = 0, knots = 4
    logical :: is_exact = .false., asked(17) = .false.
  contains
    procedure :: body_count, face_count, face_id => id_of_face, face => describe_face, use_count, edge_use
    procedure :: edge => describe_edge, vertex => describe_vertex, surface_point, curve_point
    procedure :: surface_derivatives, curve_derivative, pcurve_point, surface_closest, curve_closest
    procedure :: exact_surface, exact_curve
    procedure :: answer
  end type plate

  type, extends(mf_host_mesher), public :: one_quad
    integer :: calls = 0
  contains
    procedure :: mesh => mesh_one_quad
  end type one_quad

  ! A size of 2 along x and of 5 across, up to the x where it fails.
  type, extends(mf_host_sizes), public :: stripes
    real(mf_real) :: end = 11
  contains
    procedure :: at => stripes_at
  end type stripes

  type, extends(mf_monitor), public :: watcher
    character(len=300) :: cancelled_stage = '', last_note = ''
    integer :: reports = 0
  contains
    procedure :: progress, log => keep_note
  end type watcher

contains

  subroutine answer(self, callback, is_expected)
    class(plate), intent(inout) :: self
    integer, intent(in) :: callback
    logical, intent(in) :: is_expected
    if (.not. is_expected) error stop 'a callback got other arguments than expected'
    self%asked(callback) = .true.
    self%calls = self%calls + 1
    if (self%calls == self%failing_call) call self%fail('as it was told  ')
  end subroutine answer

  pure function ends(edge)
    integer(mf_id), intent(in) :: edge
    integer :: ends(2)
    ends = merge([4, 3], int([edge, mod(edge, 4_mf_id) + 1]), edge == 3)
  end function ends

  pure function on_edge(edge, t)
    integer(mf_id), intent(in) :: edge
    real(mf_real), intent(in) :: t
    real(mf_real) :: on_edge(3)
    on_edge = matmul(corners(:, ends(edge)), [1 - t, t])
  end function on_edge

  subroutine body_count(self, count)
    class(plate), intent(inout) :: self
    integer, intent(out) :: count
    count = 1
    call self%answer(1, .true.)
  end subroutine body_count

  subroutine face_count(self, body, count)
    class(plate), intent(inout) :: self
    integer, intent(in) :: body
    integer, intent(out) :: count
    count = 1
    call self%answer(2, body == 1)
  end subroutine face_count

  subroutine id_of_face(self, body, index, face)
    class(plate), intent(inout) :: self
    integer, intent(in) :: body, index
    integer(mf_id), intent(out) :: face
    face = face_id
    call self%answer(3, body == 1 .and. index == 1)
  end subroutine id_of_face

  subroutine describe_face(self, face, info)
    class(plate), intent(inout) :: self
    integer(mf_id), intent(in) :: face
    type(mf_face), intent(out) :: info
    info = mf_face(loop_count=1, u_interval=[0, 10], v_interval=[0, 10])
    call self%answer(4, face == face_id)
  end subroutine describe_face

  subroutine use_count(self, face, loop_index, count)
    class(plate), intent(inout) :: self
    integer(mf_id), intent(in) :: face
    integer, intent(in) :: loop_index
    integer, intent(out) :: count
    count = 4
    call self%answer(5, face == face_id .and. loop_index == 1)
  end subroutine use_count

  subroutine edge_use(self, face, loop_index, index, edge, reversed)
    class(plate), intent(inout) :: self
    integer(mf_id), intent(in) :: face
    integer, intent(in) :: loop_index, index
    integer(mf_id), intent(out) :: edge
    logical, intent(out) :: reversed
    edge = index
    reversed = index == 3
    call self%answer(6, face == face_id .and. loop_index == 1)
  end subroutine edge_use

  subroutine describe_edge(self, edge, info)
    class(plate), intent(inout) :: self
    integer(mf_id), intent(in) :: edge
    type(mf_edge), intent(out) :: info
    info = mf_edge(interval=[0, 1], vertices=ends(edge), has_vertices=.true.)
    call self%answer(7, .true.)
  end subroutine describe_edge

  subroutine describe_vertex(self, vertex, info)
    class(plate), intent(inout) :: self
    integer(mf_id), intent(in) :: vertex
    type(mf_vertex), intent(out) :: info
    info%point = corners(:, vertex)
    call self%answer(8, .true.)
  end subroutine describe_vertex

  subroutine surface_point(self, face, u, v, point)
    class(plate), intent(inout) :: self
    integer(mf_id), intent(in) :: face
    real(mf_real), intent(in) :: u, v
    real(mf_real), intent(out) :: point(3)
    point = [u, v, 0.0_mf_real]
    call self%answer(9, face == face_id)
  end subroutine surface_point

  subroutine curve_point(self, edge, t, point)
    class(plate), intent(inout) :: self
    integer(mf_id), intent(in) :: edge
    real(mf_real), intent(in) :: t
    real(mf_real), intent(out) :: point(3)
    point = on_edge(edge, t)
    call self%answer(10, .true.)
  end subroutine curve_point

  subroutine surface_derivatives(self, face, u, v, du, dv)
    class(plate), intent(inout) :: self
    integer(mf_id), intent(in) :: face
    real(mf_real), intent(in) :: u, v
    real(mf_real), intent(out) :: du(3), dv(3)
    du = [1, 0, 0]
    dv = [0, 1, 0]
    call self%answer(11, face == face_id .and. max(u, v) <= 10)
  end subroutine surface_derivatives

  subroutine curve_derivative(self, edge, t, dt)
    class(plate), intent(inout) :: self
    integer(mf_id), intent(in) :: edge
    real(mf_real), intent(in) :: t
    real(mf_real), intent(out) :: dt(3)
    dt = on_edge(edge, t + 1) - on_edge(edge, t)
    call self%answer(12, .true.)
  end subroutine curve_derivative

  subroutine pcurve_point(self, face, edge, reversed, t, uv)
    class(plate), intent(inout) :: self
    integer(mf_id), intent(in) :: face, edge
    logical, intent(in) :: reversed
    real(mf_real), intent(in) :: t
    real(mf_real), intent(out) :: uv(2)
    uv = reshape(on_edge(edge, t), [2])
    call self%answer(13, face == face_id .and. (reversed .eqv. edge == 3))
  end subroutine pcurve_point

  subroutine surface_closest(self, face, point, uv)
    class(plate), intent(inout) :: self
    integer(mf_id), intent(in) :: face
    real(mf_real), intent(in) :: point(3)
    real(mf_real), intent(inout) :: uv(2)
    call self%answer(14, face == face_id .and. norm2(uv - point(:2)) < 1e-6)
    uv = point(:2)
  end subroutine surface_closest

  subroutine curve_closest(self, edge, point, t)
    class(plate), intent(inout) :: self
    integer(mf_id), intent(in) :: edge
    real(mf_real), intent(in) :: point(3)
    real(mf_real), intent(inout) :: t
    call self%answer(15, norm2(on_edge(edge, t) - point) < 1e-6)
  end subroutine curve_closest

  ! Three control points in u and two in v, so that a mix-up of the two would show.
  subroutine exact_surface(self, face, exact)
    class(plate), intent(inout) :: self
    integer(mf_id), intent(in) :: face
    type(mf_exact), intent(out) :: exact
    integer :: i, j
    if (.not. self%is_exact) call self%no_answer()
    exact%kind = MF_NURBS
    exact%degrees = [2, 1]
    exact%u_knots = [0, 0, 0, 10, 10, 10]
    exact%v_knots = [(merge(0, 10, i <= 2), i=1, self%knots)]
    exact%points = reshape([(([5 * i, 10 * j, 0, 1], i=0, 2), j=0, 1)], [4, 3, 2])
    call self%answer(16, face == face_id)
  end subroutine exact_surface

  subroutine exact_curve(self, edge, exact)
    class(plate), intent(inout) :: self
    integer(mf_id), intent(in) :: edge
    type(mf_exact), intent(out) :: exact
    if (edge /= 2) call self%no_answer()
    exact%kind = MF_LINE
    exact%origin = corners(:, 2)
    exact%axes(:, 1) = [0, 10, 0]
    call self%answer(17, .true.)
  end subroutine exact_curve

  ! Its second mesh names a node that does not exist.
  subroutine mesh_one_quad(self, size, values, mesh, status, message)
    class(one_quad), intent(inout) :: self
    real(mf_real), intent(in) :: size, values(*)
    type(mf_mesh), intent(in) :: mesh
    integer, intent(inout) :: status
    character(len=*), intent(inout) :: message
    if (nint(size) /= 5 .or. values(2) < 3) error stop 'the mesher got other arguments than expected'
    self%calls = self%calls + 1
    call mf_mesh_add_nodes(mesh, corners(:, :4))
    call mf_mesh_add_elements(mesh, MF_QUAD4, reshape([1, 2, 3, 3 + self%calls], [4, 1]), status, message)
  end subroutine mesh_one_quad

  subroutine stripes_at(self, point, size, metric, status, message)
    class(stripes), intent(inout) :: self
    real(mf_real), intent(in) :: point(3)
    real(mf_real), intent(inout) :: size, metric(6)
    integer, intent(inout) :: status
    character(len=*), intent(inout) :: message
    if (abs(size) + sum(abs(metric)) > 0) error stop 'the sizes do not begin as 0'
    metric(:3) = 1 / real([2, 5, 5], mf_real)**2
    if (point(1) < self%end) return
    status = 1
    message = 'no stripes there'
  end subroutine stripes_at

  subroutine progress(self, stage, done, total, cancel)
    class(watcher), intent(inout) :: self
    character(len=*), intent(in) :: stage
    integer, intent(in) :: done, total
    logical, intent(inout) :: cancel
    self%reports = self%reports + merge(1, 0, done <= total)
    cancel = stage == self%cancelled_stage
  end subroutine progress

  subroutine keep_note(self, message)
    class(watcher), intent(inout) :: self
    character(len=*), intent(in) :: message
    self%last_note = message
  end subroutine keep_note

end module plate_model
