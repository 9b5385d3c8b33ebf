! meshfront for Fortran 2008. MIT OR Apache-2.0. `make header` generates it from meshfront.h and bindings/fortran.
!
! Each function of meshfront.h is a subroutine of the same name, under the same rules, except:
!
! - It ends with the optional arguments `status` and `message`. It never stops the program, so test `status`.
! - What may be NULL in C is an optional argument, after the others.
! - Strings are Fortran's, and their trailing blanks do not count. Flags are logical.
! - Indices count from 1, and 0 stands for none. The host's ids have the kind mf_id.
! - Arrays carry their own sizes, with a column for each node or element. Results are allocatable.
! - A `_free` subroutine nullifies its handle.
! - Callbacks are the procedures of types that extend mf_host, mf_host_mesher, mf_host_sizes and mf_monitor.
module meshfront
  use, intrinsic :: iso_c_binding
  implicit none
  private

  integer, parameter, public :: mf_id = c_int64_t
  integer, parameter, public :: mf_real = c_double

  !@constants

  !@public
  public :: mf_geometry_new_from_table

  !@handles

  !@records

  ! A curve or surface in closed form, under the same parameters as its points.
  type, public :: mf_exact
    ! MF_LINE to MF_NURBS.
    integer :: kind = 0
    real(c_double) :: origin(3) = 0
    ! X, Y and Z as columns. They need be neither of unit length nor right-handed.
    real(c_double) :: axes(3, 3) = 0
    real(c_double) :: a = 0, b = 0
    ! In u (or t) and in v, from 1 to 25.
    integer :: degrees(2) = 0
    ! For u (or t) and for v: as many as the control points, plus the degree, plus 1.
    real(c_double), allocatable :: u_knots(:), v_knots(:)
    ! x, y, z and the weight, not multiplied by it, by u and by v. A curve has the shape (4, n, 1).
    real(c_double), allocatable :: points(:, :, :)
  end type mf_exact

  ! C cannot point to a polymorphic object, so it points to one of these.
  type :: host_link
    class(mf_host), pointer :: host => null()
    integer(c_int32_t) :: code = MF_OK
    character(len=511) :: reason = ''
    type(mf_exact) :: exact
  end type host_link

  type :: mesher_link
    class(mf_host_mesher), pointer :: mesher => null()
  end type mesher_link

  type :: sizes_link
    class(mf_host_sizes), pointer :: sizes => null()
  end type sizes_link

  type :: monitor_link
    class(mf_monitor), pointer :: monitor => null()
  end type monitor_link

  ! A host's B-Rep under its own ids. Extend it, and give mf_geometry_new a variable that is a TARGET.
  type, abstract, public :: mf_host
    type(host_link), private :: link
  contains
    ! A procedure calls this, with its reason, to stop the reading.
    procedure, non_overridable :: fail => host_fail
    ! One that is not deferred calls this for a face or an edge that it cannot answer for.
    procedure, non_overridable :: no_answer => host_no_answer
    !@host bindings
  end type mf_host

  ! A host's mesher. Extend it, and give mf_mesher_new a variable that is a TARGET.
  type, abstract, public :: mf_host_mesher
    type(mesher_link), private :: link
  contains
    procedure(mesher_mesh), deferred :: mesh
  end type mf_host_mesher

  ! A host's function for sizes. Extend it, and give it to mf_mesh_new_from_sizes.
  type, abstract, public :: mf_host_sizes
  contains
    procedure(sizes_at), deferred :: at
  end type mf_host_sizes

  ! Watches a long call. Extend it, and override either procedure.
  type, public :: mf_monitor
  contains
    ! Hears that `done` of the `total` steps of a stage are done, and may set `cancel`.
    procedure :: progress => no_progress
    ! Hears of what the library repaired or left out, and of invalid candidates, which it counts from 0.
    procedure :: log => no_log
  end type mf_monitor

  abstract interface
    ! Fills `mesh` for the target `size`, from one value for each parameter in the order of their adding. Any status
    ! but MF_OK, with which it starts, costs only this candidate, and `message` is kept as the reason.
    subroutine mesher_mesh(self, size, values, mesh, status, message)
      import
      class(mf_host_mesher), intent(inout) :: self
      real(c_double), intent(in) :: size, values(*)
      type(mf_mesh), intent(in) :: mesh
      integer, intent(inout) :: status
      character(len=*), intent(inout) :: message
    end subroutine mesher_mesh

    ! Sets either `size`, or the entries xx, yy, zz, xy, yz and xz of `metric`. All begin as 0. Any status but MF_OK,
    ! with which it starts, ends the call, with `message` as the reason.
    subroutine sizes_at(self, point, size, metric, status, message)
      import
      class(mf_host_sizes), intent(inout) :: self
      real(c_double), intent(in) :: point(3)
      real(c_double), intent(inout) :: size, metric(6)
      integer, intent(inout) :: status
      character(len=*), intent(inout) :: message
    end subroutine sizes_at

    !@host interfaces
  end interface

  !@structs

  interface
    !@functions
  end interface

contains

  ! The library's version as "major.minor.patch".
  recursive subroutine mf_library_version(version)
    character(len=:), allocatable, intent(out) :: version
    character(kind=c_char), pointer :: letters(:)
    call c_f_pointer(c_library_version(), letters, [64])
    call take_text(letters, version)
  end subroutine mf_library_version

  ! Gives an option's value.
  recursive subroutine mf_options_get(options, name, value, status, message)
    type(mf_options), intent(in) :: options
    character(len=*), intent(in) :: name
    character(len=:), allocatable, intent(out) :: value
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    character(kind=c_char) :: letters(4096)
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_options_get(options%handle, trim(name) // c_null_char, size(letters, kind=c_int64_t), letters, error)
    if (failed(code, error, status, message)) return
    call take_text(letters, value)
  end subroutine mf_options_get

  ! Appends elements of one shape, all or none, from a column of nodes for each.
  recursive subroutine mf_mesh_add_elements(mesh, shape, connectivity, status, message)
    type(mf_mesh), intent(in) :: mesh
    integer, intent(in) :: shape, connectivity(:, :)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    integer(c_int64_t), allocatable :: wide(:, :)
    integer(c_int64_t) :: rows
    type(c_error) :: error
    integer(c_int32_t) :: code
    integer :: shortage
    call begin(error)
    if (failed(c_shape_get_node_count(int(shape, c_int32_t), rows, error), error, status, message)) return
    if (has_other_rows('connectivity', size(connectivity, 1), int(rows), status, message)) return
    allocate (wide(rows, size(connectivity, 2)), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    wide(:, :) = connectivity
    code = c_mesh_add_elements(mesh%handle, int(shape, c_int32_t), 1_c_int32_t, size(wide, 2, c_int64_t), wide, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_mesh_add_elements

  ! Adds a set, or replaces the one of that name and kind.
  recursive subroutine mf_mesh_add_set(mesh, name, kind, members, status, message)
    type(mf_mesh), intent(in) :: mesh
    character(len=*), intent(in) :: name
    integer, intent(in) :: kind, members(:)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    integer(c_int64_t), allocatable :: wide(:)
    type(c_error) :: error
    integer(c_int32_t) :: code
    integer :: shortage
    call begin(error)
    allocate (wide(size(members)), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    wide(:) = members
    code = c_mesh_add_set(mesh%handle, trim(name) // c_null_char, int(kind, c_int32_t), 1_c_int32_t, &
        size(wide, 1, c_int64_t), wide, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_mesh_add_set

  ! Puts each element into the part with an id, or with 0 into none. Remeshing keeps the borders of parts.
  recursive subroutine mf_mesh_set_parts(mesh, ids, status, message)
    type(mf_mesh), intent(in) :: mesh
    integer(mf_id), intent(in) :: ids(:)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_mesh_set_parts(mesh%handle, size(ids, 1, c_int64_t), ids, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_mesh_set_parts

  ! Adds a field, or replaces the one of that name and kind, which is MF_SET_OF_NODES or MF_SET_OF_ELEMENTS. `values`
  ! has a column for each node or element. Adding nodes or elements drops the fields on them.
  recursive subroutine mf_mesh_set_field(mesh, name, kind, values, status, message)
    type(mf_mesh), intent(in) :: mesh
    character(len=*), intent(in) :: name
    integer, intent(in) :: kind
    real(c_double), intent(in) :: values(:, :)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_mesh_set_field(mesh%handle, trim(name) // c_null_char, int(kind, c_int32_t), size(values, 1, c_int32_t), &
        size(values, 2, c_int64_t), values, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_mesh_set_field

  ! Gives the field of that name and kind, with a column for each node or element.
  recursive subroutine mf_mesh_get_field_values(mesh, name, kind, values, status, message)
    type(mf_mesh), intent(in) :: mesh
    character(len=*), intent(in) :: name
    integer, intent(in) :: kind
    real(c_double), allocatable, intent(out) :: values(:, :)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    real(c_double), allocatable :: own(:, :)
    type(mf_field_info) :: info
    type(c_error) :: error
    integer(c_int32_t) :: code
    integer :: index, found, extents(2), shortage
    extents = 0
    index = 0
    found = MF_OK
    do while (found == MF_OK .and. extents(1) == 0)
      index = index + 1
      call mf_mesh_get_field(mesh, index, info, found)
      if (found /= MF_OK) exit
      if (info%name == name .and. info%kind == kind) extents = [info%components, info%item_count]
    end do
    allocate (own(extents(1), extents(2)), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    call begin(error)
    code = c_mesh_get_field_values(mesh%handle, trim(name) // c_null_char, int(kind, c_int32_t), &
        size(own, kind=c_int64_t), own, error)
    if (failed(code, error, status, message)) return
    call move_alloc(own, values)
  end subroutine mf_mesh_get_field_values

  ! For each point, the element that holds it or is nearest; 0 beyond the option "transfer.reach".
  recursive subroutine mf_mesh_locate(mesh, coordinates, elements, options, status, message)
    type(mf_mesh), intent(in) :: mesh
    real(c_double), intent(in) :: coordinates(:, :)
    integer, allocatable, intent(out) :: elements(:)
    type(mf_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    integer(c_int64_t), allocatable :: wide(:)
    type(mf_options) :: own_options
    type(c_error) :: error
    integer(c_int32_t) :: code
    integer :: shortage
    call begin(error)
    if (present(options)) own_options = options
    if (has_other_rows('coordinates', size(coordinates, 1), 3, status, message)) return
    allocate (wide(size(coordinates, 2)), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    code = c_mesh_locate(mesh%handle, size(wide, 1, c_int64_t), coordinates, own_options%handle, 1_c_int32_t, &
        wide, error)
    if (failed(code, error, status, message)) return
    allocate (elements(size(wide)), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    elements(:) = narrowed(wide)
  end subroutine mf_mesh_locate

  ! Makes a background for mf_study_add_sizes that is within about 2 % of a function. That is asked only during this
  ! call: on the faces, and inside too if the option "elements" names solids.
  recursive subroutine mf_mesh_new_from_sizes(geometry, callback, mesh, options, monitor, status, message)
    type(mf_geometry), intent(in) :: geometry
    class(mf_host_sizes), intent(inout), target :: callback
    type(mf_mesh), intent(out) :: mesh
    type(mf_options), intent(in), optional :: options
    class(mf_monitor), intent(inout), target, optional :: monitor
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(mf_options) :: own_options
    type(sizes_link), target :: user
    type(monitor_link), target :: link
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    if (present(options)) own_options = options
    user%sizes => callback
    code = c_mesh_new_from_sizes(geometry%handle, c_funloc(on_size_callback), c_loc(user), own_options%handle, &
        monitor_table(monitor, link), mesh%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_mesh_new_from_sizes

  ! Reads a host's B-Rep, checks it, sews its faces and orients them alike. `host` must last until mf_geometry_free,
  ! because mf_study_run puts the nodes of its meshes onto the host's own surfaces.
  recursive subroutine mf_geometry_new(host, geometry, options, monitor, status, message)
    class(mf_host), pointer, intent(in) :: host
    type(mf_geometry), intent(out) :: geometry
    type(mf_options), intent(in), optional :: options
    class(mf_monitor), intent(inout), target, optional :: monitor
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_host), target :: table
    if (refused(.not. associated(host), MF_BAD_ARGUMENT, 'the argument host is null', status, message)) return
    host%link%host => host
    table%struct_size = c_sizeof(table)
    table%user = c_loc(host%link)
    !@host table
    call mf_geometry_new_from_table(c_loc(table), geometry, options, monitor, status, message)
  end subroutine mf_geometry_new

  ! The same from the address of an mf_host that C has filled, such as the OpenCASCADE adapter's.
  recursive subroutine mf_geometry_new_from_table(table, geometry, options, monitor, status, message)
    type(c_ptr), intent(in) :: table
    type(mf_geometry), intent(out) :: geometry
    type(mf_options), intent(in), optional :: options
    class(mf_monitor), intent(inout), target, optional :: monitor
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(mf_options) :: own_options
    type(monitor_link), target :: link
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    if (present(options)) own_options = options
    code = c_geometry_new(table, own_options%handle, monitor_table(monitor, link), geometry%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_geometry_new_from_table

  ! Makes a mesher without parameters. `callback` must exist whenever a study with this mesher runs.
  recursive subroutine mf_mesher_new(name, callback, mesher, status, message)
    character(len=*), intent(in) :: name
    class(mf_host_mesher), pointer, intent(in) :: callback
    type(mf_mesher), intent(out) :: mesher
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    if (refused(.not. associated(callback), MF_BAD_ARGUMENT, 'the argument callback is null', status, message)) return
    call begin(error)
    callback%link%mesher => callback
    code = c_mesher_new(trim(name) // c_null_char, c_funloc(on_mesher_callback), c_loc(callback%link), &
        mesher%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_mesher_new

  ! Makes a sheet: the part of a surface of the kind MF_NURBS that a profile in its parameters u and v bounds, or all
  ! of it.
  recursive subroutine mf_model_new_nurbs_face(surface, model, outline, status, message)
    type(mf_exact), intent(in) :: surface
    type(mf_model), intent(out) :: model
    type(mf_profile), intent(in), optional :: outline
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(host_link), target :: link
    type(mf_profile) :: own_outline
    type(c_exact) :: exact
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    if (present(outline)) own_outline = outline
    link%exact = surface
    exact%struct_size = c_sizeof(exact)
    exact%counts = 0
    call give_exact(link, exact)
    code = c_model_new_nurbs_face(exact, own_outline%handle, model%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_model_new_nurbs_face

  !@procedures

  ! Statuses and messages.

  recursive subroutine begin(error)
    type(c_error), intent(out) :: error
    error%struct_size = c_sizeof(error)
    error%status = MF_OK
    error%message(1) = c_null_char
  end subroutine begin

  recursive logical function refused(condition, code, words, status, message)
    logical, intent(in) :: condition
    integer, intent(in) :: code
    character(len=*), intent(in) :: words
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    refused = condition
    if (present(status)) status = merge(code, MF_OK, condition)
    if (present(message)) message = words(:merge(len(words), 0, condition))
  end function refused

  recursive logical function failed(code, error, status, message)
    integer(c_int32_t), intent(in) :: code
    type(c_error), intent(in) :: error
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    character(len=:), allocatable :: words
    call take_text(error%message, words)
    ! The functions that free have no message of their own.
    if (code == MF_BUSY .and. words == '') words = 'the object is in use by a call that has not returned'
    if (code == MF_BAD_ARGUMENT .and. words == '') words = 'the object is not the caller''s to free'
    if (code == MF_BAD_ARGUMENT) call count_from_one(words)
    failed = refused(code /= MF_OK, int(code), words, status, message)
  end function failed

  ! "there is no line 4; there are 4, counted from 0" is about Fortran's line 5.
  recursive subroutine count_from_one(words)
    character(len=:), allocatable, intent(inout) :: words
    character(len=24) :: digits
    integer(c_int64_t) :: number
    integer :: first, last, place
    if (index(words, 'there is no ') /= 1 .or. index(words, 'counted from 0') /= len(words) - 13) return
    last = index(words, ';') - 1
    first = index(words(:last), ' ', back=.true.) + 1
    ! Internal input and output would be illegal while the caller is within an output statement.
    number = 0
    do place = verify(words(first:), '-') + first - 1, last
      number = 10 * number + (iachar(words(place:place)) - iachar('0'))
    end do
    call take_digits(merge(-number, number, words(first:first) == '-') + 1, digits)
    words = words(:first - 1) // trim(digits) // words(last + 1:len(words) - 1) // '1'
  end subroutine count_from_one

  recursive subroutine take_digits(number, digits)
    integer(c_int64_t), intent(in) :: number
    character(len=24), intent(out) :: digits
    integer(c_int64_t) :: rest
    digits = ''
    rest = abs(number)
    do while (rest > 0 .or. digits == '')
      digits = achar(iachar('0') + int(mod(rest, 10_c_int64_t))) // digits(:23)
      rest = rest / 10
    end do
    if (number < 0) digits = '-' // digits(:23)
  end subroutine take_digits

  recursive logical function lacks_memory(shortage, status, message)
    integer, intent(in) :: shortage
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    lacks_memory = refused(shortage /= 0, MF_LIMIT, 'not enough memory for arrays of this size', status, message)
  end function lacks_memory

  recursive logical function has_other_rows(name, rows, wanted, status, message)
    character(len=*), intent(in) :: name
    integer, intent(in) :: rows, wanted
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    character(len=24) :: digits(2)
    call take_digits(int(rows, c_int64_t), digits(1))
    call take_digits(int(wanted, c_int64_t), digits(2))
    has_other_rows = refused(rows /= wanted, MF_BAD_ARGUMENT, &
        'the first extent of ' // name // ' is ' // trim(digits(1)) // '; it must be ' // digits(2), status, message)
  end function has_other_rows

  ! Values between the two languages.

  elemental integer function narrowed(number)
    integer(c_int64_t), intent(in) :: number
    narrowed = int(min(number, int(huge(0), c_int64_t)))
  end function narrowed

  recursive subroutine take_text(letters, text)
    character(kind=c_char), intent(in) :: letters(*)
    character(len=:), allocatable, intent(out) :: text
    integer :: length, place
    length = 0
    do while (letters(length + 1) /= c_null_char)
      length = length + 1
    end do
    allocate (character(len=length) :: text)
    do place = 1, length
      text(place:place) = letters(place)
    end do
  end subroutine take_text

  recursive subroutine give_text(text, letters, capacity)
    character(len=*), intent(in) :: text
    character(kind=c_char), intent(inout) :: letters(*)
    integer, intent(in) :: capacity
    integer :: place
    do place = 1, min(len_trim(text), capacity - 1)
      letters(place) = text(place:place)
    end do
    letters(place) = c_null_char
  end subroutine give_text

  recursive type(c_ptr) function optional_text(text, letters)
    character(len=*), intent(in), optional :: text
    character(kind=c_char), allocatable, target, intent(out) :: letters(:)
    optional_text = c_null_ptr
    if (.not. present(text)) return
    allocate (letters(len_trim(text) + 1))
    call give_text(text, letters, size(letters))
    optional_text = c_loc(letters)
  end function optional_text

  ! Keeps compilers from warning of an argument that a default procedure has no use for.
  pure subroutine ignore(number)
    integer, intent(in) :: number
    if (number < 0) return
  end subroutine ignore

  ! The monitor.

  recursive type(c_monitor) function monitor_table(watcher, link) result(monitor)
    class(mf_monitor), intent(inout), target, optional :: watcher
    type(monitor_link), intent(inout), target :: link
    monitor%struct_size = c_sizeof(monitor)
    if (.not. present(watcher)) return
    link%monitor => watcher
    monitor%user = c_loc(link)
    monitor%progress = c_funloc(on_progress)
    monitor%log = c_funloc(on_log)
  end function monitor_table

  subroutine no_progress(self, stage, done, total, cancel)
    class(mf_monitor), intent(inout) :: self
    character(len=*), intent(in) :: stage
    integer, intent(in) :: done, total
    logical, intent(inout) :: cancel
    call ignore(storage_size(self) + len(stage) + storage_size(done) + storage_size(total) + storage_size(cancel))
  end subroutine no_progress

  subroutine no_log(self, message)
    class(mf_monitor), intent(inout) :: self
    character(len=*), intent(in) :: message
    call ignore(storage_size(self) + len(message))
  end subroutine no_log

  recursive function on_progress(user, stage, done, total) result(code) bind(C, name='')
    type(c_ptr), value :: user
    character(kind=c_char), intent(in) :: stage(*)
    integer(c_int64_t), value :: done, total
    integer(c_int32_t) :: code
    type(monitor_link), pointer :: link
    character(len=:), allocatable :: words
    logical :: cancel
    call c_f_pointer(user, link)
    call take_text(stage, words)
    cancel = .false.
    call link%monitor%progress(words, narrowed(done), narrowed(total), cancel)
    code = merge(1_c_int32_t, 0_c_int32_t, cancel)
  end function on_progress

  recursive subroutine on_log(user, message) bind(C, name='')
    type(c_ptr), value :: user
    character(kind=c_char), intent(in) :: message(*)
    type(monitor_link), pointer :: link
    character(len=:), allocatable :: words
    call c_f_pointer(user, link)
    call take_text(message, words)
    call link%monitor%log(words)
  end subroutine on_log

  ! The mesher.

  recursive function on_mesher_callback(user, size, values, mesh, error) result(code) bind(C, name='')
    type(c_ptr), value :: user, mesh
    real(c_double), value :: size
    real(c_double), intent(in) :: values(*)
    type(c_error), intent(inout) :: error
    integer(c_int32_t) :: code
    type(mesher_link), pointer :: link
    character(len=ubound(error%message, 1)) :: message
    integer :: status
    call c_f_pointer(user, link)
    status = MF_OK
    message = ''
    call link%mesher%mesh(size, values, mf_mesh(mesh), status, message)
    call give_text(message, error%message, len(message))
    code = int(status, c_int32_t)
  end function on_mesher_callback

  ! The function for sizes.

  recursive function on_size_callback(user, point, size, metric, error) result(code) bind(C, name='')
    type(c_ptr), value :: user
    real(c_double), intent(in) :: point(3)
    real(c_double), intent(inout) :: size, metric(6)
    type(c_error), intent(inout) :: error
    integer(c_int32_t) :: code
    type(sizes_link), pointer :: link
    character(len=ubound(error%message, 1)) :: message
    integer :: status
    call c_f_pointer(user, link)
    status = MF_OK
    message = ''
    call link%sizes%at(point, size, metric, status, message)
    call give_text(message, error%message, len(message))
    code = int(status, c_int32_t)
  end function on_size_callback

  ! The host's geometry.

  recursive subroutine host_fail(self, reason)
    class(mf_host), intent(inout) :: self
    character(len=*), intent(in) :: reason
    self%link%code = MF_CALLBACK_FAILED
    self%link%reason = reason
  end subroutine host_fail

  recursive subroutine host_no_answer(self)
    class(mf_host), intent(inout) :: self
    self%link%code = MF_UNAVAILABLE
  end subroutine host_no_answer

  ! Ready for a callback.
  recursive function host_link_at(user) result(link)
    type(c_ptr), intent(in) :: user
    type(host_link), pointer :: link
    call c_f_pointer(user, link)
    link%code = MF_OK
  end function host_link_at

  recursive subroutine on_describe_failure(user, text, capacity) bind(C, name='')
    type(c_ptr), value :: user
    character(kind=c_char), intent(inout) :: text(*)
    integer(c_int64_t), value :: capacity
    type(host_link), pointer :: link
    link => host_link_at(user)
    call give_text(link%reason, text, narrowed(capacity))
  end subroutine on_describe_failure

  ! An array of the wrong size is left out, which the library reports.
  recursive subroutine give_exact(link, exact)
    type(host_link), intent(in), target :: link
    type(c_exact), intent(inout) :: exact
    exact%struct_size = min(exact%struct_size, c_sizeof(exact))
    exact%kind = int(link%exact%kind, c_int32_t)
    exact%origin = link%exact%origin
    exact%axes = reshape(link%exact%axes, [9])
    exact%a = link%exact%a
    exact%b = link%exact%b
    exact%degrees = int(link%exact%degrees, c_int32_t)
    if (.not. allocated(link%exact%points)) return
    if (size(link%exact%points, 1) /= 4 .or. size(link%exact%points) == 0) return
    exact%counts = int([size(link%exact%points, 2), size(link%exact%points, 3)], c_int32_t)
    exact%points = c_loc(link%exact%points)
    exact%knots(1) = knots_for(link%exact%u_knots, int(exact%counts(1) + exact%degrees(1) + 1))
    exact%knots(2) = knots_for(link%exact%v_knots, int(exact%counts(2) + exact%degrees(2) + 1))
  end subroutine give_exact

  recursive type(c_ptr) function knots_for(knots, wanted)
    real(c_double), allocatable, target, intent(in) :: knots(:)
    integer, intent(in) :: wanted
    knots_for = c_null_ptr
    if (.not. allocated(knots)) return
    if (size(knots) == wanted .and. wanted > 0) knots_for = c_loc(knots)
  end function knots_for

  !@host procedures

end module meshfront
