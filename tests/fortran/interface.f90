! Every subroutine of the module, from a host that traps floating-point faults.
program interface
  use, intrinsic :: ieee_arithmetic
  use meshfront
  use plate_model
  implicit none

  type(plate), target :: model
  type(mf_options) :: options
  type(mf_geometry) :: geometry
  type(mf_reference) :: reference
  character(len=300) :: message
  integer :: status

  call options_are_listed_and_set()
  call each_callback_fails()
  call exact_data_arrives()
  call the_reference_is_edited()
  call three_sources_compete()
  call a_deck_is_checked_and_read_back()
  call a_surface_is_filled()
  call a_closed_hole_is_listed()
  call a_mirror_image_is_appended()
  call fields_go_with_a_changing_mesh()
  call a_function_gives_the_sizes()
  call models_are_built_and_measured()
  call a_part_is_checked_and_healed()
  call a_scan_has_modes_and_an_addendum()
  call mf_reference_free(reference)
  call mf_geometry_free(geometry)
  call mf_options_free(options)
  call mf_options_free(options, status)
  call check(status == MF_OK, 'a handle that has been freed is null')
  ! Given an argument, it shows that the traps are still set.
  if (command_argument_count() > 0) print *, 1 / real(status)

contains

  subroutine check(condition, what)
    logical, intent(in) :: condition
    character(len=*), intent(in) :: what
    if (condition) return
    print *, 'not so: ', what, '; last message: ', trim(message)
    error stop
  end subroutine check

  subroutine passed()
    call check(status == MF_OK .and. message == '', 'the call succeeds')
  end subroutine passed

  subroutine refused(code, words)
    integer, intent(in) :: code
    character(len=*), intent(in) :: words
    call check(status == code .and. index(message, words) > 0, words)
  end subroutine refused

  elemental logical function near(value, expected)
    real(mf_real), intent(in) :: value
    integer, intent(in) :: expected
    near = abs(value - expected) < 1e-9
  end function near

  subroutine options_are_listed_and_set()
    type(mf_option_info) :: info
    character(len=:), allocatable :: text
    character(len=3) :: brief
    integer :: count
    call mf_library_version(text)
    call check(text(2:2) == '.', 'version')
    call mf_options_new(options)
    call mf_options_set(options, 'candidates   ', '4  ')
    call mf_options_set_number(options, 'size', 5.0_mf_real)
    call mf_options_get(options, 'candidates', text)
    call check(len(text) == 1 .and. text == '4', 'blanks do not count')
    call mf_options_describe(1, info)
    call check(info%name == 'size' .and. len(info%name) == 4, 'the first option')
    call mf_options_count(count)
    call mf_options_describe(count, info, status, message)
    call passed()
    call mf_options_describe(0, info, status, message)
    call refused(MF_BAD_ARGUMENT, 'no option 0;')
    call mf_options_set_number(options, 'size', ieee_value(1.0_mf_real, ieee_quiet_nan), status, message)
    call refused(MF_BAD_ARGUMENT, 'NaN')
    call mf_options_set(mf_options(), 'size', '1', message=brief)
    call check(brief == 'the', 'a short message is cut')
  end subroutine options_are_listed_and_set

  subroutine each_callback_fails()
    type(watcher) :: monitor
    integer :: calls, failing
    call mf_geometry_new(model, geometry, options, monitor, status, message)
    call passed()
    call check(monitor%reports > 0 .and. monitor%last_note == '', 'the exact line agrees with its points')
    call mf_geometry_free(geometry)
    calls = model%calls
    do failing = 1, calls
      model = plate(failing_call=failing)
      call mf_geometry_new(model, geometry, options, status=status, message=message)
      call refused(MF_CALLBACK_FAILED, ': as it was told')
    end do
    call mf_geometry_new_from_table(geometry%handle, geometry, status=status, message=message)
    call refused(MF_BAD_ARGUMENT, 'host is null')
  end subroutine each_callback_fails

  subroutine exact_data_arrives()
    type(watcher) :: monitor
    type(mf_geometry_info) :: info
    type(mf_mesh) :: mesh
    type(mf_mesh_info) :: counts
    model = plate(is_exact=.true., knots=3)
    call mf_geometry_new(model, geometry, status=status, message=message)
    call refused(MF_BAD_ARGUMENT, 'knots')
    model = plate(is_exact=.true.)
    call mf_geometry_new(model, geometry, monitor=monitor)
    call mf_geometry_get_info(geometry, info)
    call check(near(info%area, 100) .and. info%edge_count == 4, 'the area')
    call check(monitor%last_note == '' .and. .not. model%asked(11), 'the surface is not fitted')
    call mf_mesh_new_from_patches(geometry, mesh)
    call mf_mesh_get_info(mesh, counts)
    call check(counts%node_count == 4 .and. counts%element_count == 2, 'one patch')
    call mf_mesh_free(mesh)
    call mf_geometry_free(geometry)
    model = plate()
    call mf_geometry_new(model, geometry, options)
  end subroutine exact_data_arrives

  subroutine the_reference_is_edited()
    type(mf_reference_info) :: info
    type(mf_line_info) :: line
    real(mf_real), allocatable :: points(:, :)
    call mf_reference_new(geometry, reference)
    call mf_reference_write(reference, 'lines.toml')
    call mf_reference_clear(reference)
    call mf_reference_add_polyline(reference, corners(:, 2:4), 1.0_mf_real)
    call mf_reference_add_edge(reference, 1_mf_id, 1.0_mf_real)
    call mf_reference_add_edge(reference, 4_mf_id, 1.0_mf_real)
    call mf_reference_suppress_edge(reference, 1_mf_id)
    call mf_reference_weight_edge(reference, 4_mf_id, 3.0_mf_real)
    call mf_reference_get_info(reference, info)
    call mf_reference_get_line(reference, 2, line)
    call mf_reference_get_points(reference, 1, points)
    call check(info%line_count == 2 .and. near(info%length, 30), 'two lines')
    call check(line%has_edge .and. line%edge == 4 .and. near(line%weight, 3), 'the second line')
    call check(all(shape(points) == [3, 3]) .and. all(near(points, nint(corners(:, 2:4)))), 'the first line')
    call mf_reference_get_points(reference, 3, points, status, message)
    call refused(MF_BAD_ARGUMENT, 'there is no line 3; there are 2, counted from 1')
    call check(.not. allocated(points), 'no array after an error')
    call mf_reference_add_polyline(reference, corners(:2, :), 1.0_mf_real, status, message)
    call refused(MF_BAD_ARGUMENT, 'the first extent of coordinates is 2; it must be 3')
    call mf_reference_edit_from_file(reference, 'lines.toml', status, message)
    call passed()
    call mf_reference_keep_edge(reference, 1_mf_id, status, message)
    call passed()
    call mf_reference_fix_point(reference, [5, 5, 0] * 1.0_mf_real, status, message)
    call passed()
    call mf_reference_size_face(reference, face_id, 5.0_mf_real, status, message)
    call passed()
    call mf_reference_size_edge(reference, 1_mf_id, 5.0_mf_real, status, message)
    call passed()
    call mf_reference_size_near(reference, corners(:, 1), 1.0_mf_real, 5.0_mf_real, status, message)
    call passed()
  end subroutine the_reference_is_edited

  subroutine three_sources_compete()
    type(one_quad), target :: own
    type(watcher) :: monitor
    type(mf_criteria) :: criteria
    type(mf_mesher) :: mesher
    type(mf_study) :: study
    type(mf_mesh) :: mesh
    type(mf_check) :: verdict
    type(mf_study_info) :: outcome
    type(mf_candidate_info) :: candidate
    type(mf_parameter_info) :: parameter
    type(mf_stage_info) :: stage
    real(mf_real), allocatable :: values(:), nodes(:, :), parameters(:, :)
    integer, allocatable :: marks(:), kinds(:), shapes(:), connectivity(:)
    integer(mf_id), allocatable :: ids(:)
    call mf_options_set(options, 'study.builtin', 'on')
    call mf_criteria_new('crash', criteria)
    call mf_study_new(reference, study, criteria, options)
    call mf_criteria_free(criteria)
    call two_triangles(mesh)
    call mf_study_add_mesh(study, 'two triangles', mesh)
    call mf_mesh_free(mesh)
    call mf_mesher_new('one quad', own, mesher)
    call mf_mesher_add_real(mesher, 'zeal', 1.0_mf_real, 2.0_mf_real, 1.5_mf_real)
    call mf_mesher_add_integer(mesher, 'rounds', 3, 9, 7)
    call mf_study_add_mesher(study, mesher)
    call mf_mesher_free(mesher)
    call mf_study_run(study, monitor, status, message)
    call passed()
    call check(all(model%asked) .and. index(monitor%last_note, 'names node 5') > 0, 'every callback has run')
    call mf_study_get_info(study, outcome)
    call check(outcome%candidate_count == 5 .and. outcome%ending == MF_ENDED_BY_COUNT, 'five candidates')
    call mf_study_get_candidate(study, outcome%selected, candidate)
    call check(candidate%source == 'builtin' .and. candidate%valid .and. candidate%on_front, 'the selected one')
    call mf_study_get_candidate(study, 5, candidate)
    call check(.not. candidate%valid .and. index(candidate%reason, 'element 1 names node 5') > 0, 'the failed one')
    call mf_study_get_parameter(study, 3, 2, parameter)
    call check(parameter%name == 'rounds' .and. near(parameter%value, 7), 'the first value')
    call mf_study_get_stage(study, 1, stage)
    call check(stage%name == 'preparing' .and. stage%seconds > 0, 'the first stage')
    call mf_study_get_element_scores(study, outcome%selected, values, marks)
    call check(size(values) == 4 .and. all(iand(marks, MF_FAILED) == 0), 'four sound elements')
    call mf_study_write_mesh(study, outcome%selected, 'best.vtu', status=status, message=message)
    call passed()

    call mf_study_write_report(study, 'study.html', monitor)
    call check(holds('study.html', 'two triangles'), 'the report')
    call mf_study_get_check(study, outcome%selected, verdict)
    call mf_check_write_report(verdict, 'check.html')
    call mf_check_free(verdict)
    call check(holds('check.html', '"elements":4'), 'the report of the check')
    call mf_study_write_stored_report('absent ', 'stored.html', status=status, message=message)
    call refused(MF_BAD_FILE, 'absent: is no stored study')
    call mf_geometry_write_drawing(geometry, 'part.svg')
    call mf_reference_write_drawing(reference, 'lines.svg', options)
    call check(holds('part.svg', 'class="edge"'), 'the drawing of the part')
    call check(holds('lines.svg', 'class="line"'), 'the drawing of the lines')

    call mf_study_get_mesh(study, outcome%selected, mesh)
    call mf_mesh_write_drawing(mesh, 'mesh.svg')
    call check(holds('mesh.svg', 'class="side"'), 'the drawing of the mesh')
    call mf_mesh_get_nodes(mesh, nodes)
    call mf_mesh_get_elements(mesh, shapes, connectivity)
    call check(all(shapes == MF_QUAD4) .and. minval(connectivity) == 1 .and. maxval(connectivity) == 9, 'from 1')
    call mf_mesh_get_ties(mesh, kinds, ids, parameters)
    call check(all(pack(ids, kinds == MF_ON_FACE) == [face_id]) .and. count(kinds == MF_ON_VERTEX) == 4, 'ties')
    call check(all(near(parameters(:, maxloc(kinds, 1)), 5)) .and. near(nodes(1, maxloc(kinds, 1)), 5), 'the middle')
    call mf_mesh_get_faces(mesh, ids)
    call check(size(ids) == 4 .and. all(ids == face_id), 'faces')
    call mf_mesh_free(mesh)

    monitor%cancelled_stage = 'meshing and scoring'
    call mf_study_store_in(study, 'stored')
    call mf_study_run(study, monitor, status, message)
    call refused(MF_CANCELLED, 'cancelled')
    call mf_study_get_info(study, outcome)
    call check(outcome%selected == 0, 'none is selected')
    call mf_study_add_external(study, 'absent.toml', status=status, message=message)
    call refused(MF_BAD_FILE, 'absent.toml')
    call mf_study_add_external(study, 'idle.toml', 'absent.step  ', status, message)
    call refused(MF_BAD_FILE, 'absent.step:')
    call mf_study_free(study)
  end subroutine three_sources_compete

  logical function holds(path, words)
    character(len=*), intent(in) :: path, words
    character(len=:), allocatable :: text
    integer :: unit, length
    open (newunit=unit, file=path, access='stream', status='old')
    inquire (unit=unit, size=length)
    allocate (character(len=length) :: text)
    read (unit) text
    close (unit)
    holds = index(text, words) > 0
  end function holds

  subroutine two_triangles(mesh)
    type(mf_mesh), intent(out) :: mesh
    integer :: count
    call mf_shape_get_node_count(MF_TRI3, count)
    call mf_mesh_new(mesh)
    call mf_mesh_add_nodes(mesh, corners(:, 4:1:-1))
    call mf_mesh_add_elements(mesh, MF_QUAD4, reshape([4, 3, 2, 4, 2, 1], [count, 2]), status, message)
    call refused(MF_BAD_ARGUMENT, 'the first extent of connectivity is 3; it must be 4')
    call mf_mesh_add_elements(mesh, MF_TRI3, reshape([4, 3, 2, 4, 2, 1], [count, 2]), status, message)
    call passed()
  end subroutine two_triangles

  subroutine a_deck_is_checked_and_read_back()
    type(mf_mesh) :: mesh
    type(mf_criteria) :: criteria
    type(mf_check) :: verdict
    type(mf_check_info) :: info
    type(mf_failure_info) :: failure
    type(mf_mesh_info) :: sizes
    type(mf_part_info) :: part
    type(mf_set_info) :: set
    real(mf_real), allocatable :: values(:)
    integer, allocatable :: members(:), marks(:), parts(:)
    integer(mf_id), allocatable :: ids(:)
    call mf_criteria_new_from_file('absent.toml', criteria, status, message)
    call refused(MF_BAD_FILE, 'absent.toml')
    call mf_criteria_new_from_text('version = 1' // new_line('') // 'criterion = [{measure = "max_length", max = 2}]', &
        criteria)
    call two_triangles(mesh)
    call mf_check_new(mesh, verdict, criteria, options)
    call mf_mesh_free(mesh)
    call mf_check_get_info(verdict, info)
    call mf_check_get_failure(verdict, 1, failure)
    call mf_check_get_failure_elements(verdict, 1, members)
    call mf_check_get_element_scores(verdict, values, marks)
    call check(info%failed_count == 2 .and. all(members == [1, 2]) .and. all(iand(marks, MF_FAILED) /= 0), 'both fail')
    call check(failure%is_maximum .and. near(failure%worst**2, 200) .and. failure%worst_element >= 1, 'the diagonal')
    call mf_check_write_failed(verdict, 'failed.txt', status=status, message=message)
    call passed()
    call mf_check_write_mesh(verdict, 'checked.inp')
    call mf_check_free(verdict)
    call mf_criteria_free(criteria)

    call mf_mesh_new_from_file('checked.inp', mesh)
    call mf_mesh_get_info(mesh, sizes)
    call mf_mesh_get_node_ids(mesh, ids)
    call check(sizes%part_count == 1 .and. .not. sizes%has_ties .and. all(ids == [1, 2, 3, 4]), 'node ids')
    call mf_mesh_get_element_labels(mesh, ids, parts, values)
    call mf_mesh_get_part(mesh, parts(2), part, status, message)
    call passed()
    call mf_mesh_get_set(mesh, 1, set)
    call mf_mesh_get_set_members(mesh, 1, members)
    call check(part%id == 1 .and. set%name == 'failed' .and. all(members == [1, 2]), 'the set')
    call mf_mesh_write(mesh, 'again.k', options, status=status, message=message)
    call passed()
    call mf_mesh_free(mesh)
  end subroutine a_deck_is_checked_and_read_back

  subroutine a_surface_is_filled()
    type(mf_mesh) :: surface, solid
    integer, allocatable :: elements(:), sides(:)
    integer(mf_id), allocatable :: faces(:)
    call mf_mesh_new(surface)
    call mf_mesh_add_nodes(surface, real(reshape([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1], [3, 4]), mf_real))
    call mf_mesh_add_elements(surface, MF_TRI3, reshape([1, 3, 2, 1, 2, 4, 2, 3, 4], [3, 3]))
    call mf_mesh_new_filled(surface, solid, status=status, message=message)
    call refused(MF_BAD_GEOMETRY, 'is open')
    call mf_mesh_add_elements(surface, MF_TRI3, reshape([3, 1, 4], [3, 1]))
    call mf_mesh_new_filled(surface, solid)
    call mf_mesh_get_facets(solid, elements, sides, faces)
    call check(all(elements == 1) .and. all(sides == [1, 2, 3, 4]) .and. all(faces == 1), 'one tet')
    call mf_mesh_free(surface)
    call mf_mesh_free(solid)
  end subroutine a_surface_is_filled

  subroutine a_closed_hole_is_listed()
    type(mf_mesh) :: ring, mesh
    type(mf_geometry) :: part
    type(mf_reference) :: lines
    type(mf_study) :: study
    type(mf_removed_info) :: removed
    call mf_mesh_new(ring)
    call mf_mesh_add_nodes(ring, corners(:, :4))
    call mf_mesh_add_nodes(ring, corners(:, :4) / 5 + spread([4, 4, 0], 2, 4))
    call mf_mesh_add_elements(ring, MF_QUAD4, reshape([1, 2, 6, 5, 2, 3, 7, 6, 3, 4, 8, 7, 4, 1, 5, 8], [4, 4]))
    call mf_geometry_new_from_mesh(ring, part, options)
    call mf_reference_new(part, lines, options)
    call mf_study_new(lines, study, options=options)
    call mf_study_run(study)
    call mf_study_get_mesh(study, 1, mesh)
    call mf_mesh_get_removed(mesh, 1, removed, status, message)
    call check(removed%feature == MF_REMOVED_HOLE .and. all(near(removed%point, [5, 5, 0])), 'the hole')
    call mf_mesh_free(mesh)
    call mf_mesh_free(ring)
    call mf_study_free(study)
    call mf_reference_free(lines)
    call mf_geometry_free(part)
  end subroutine a_closed_hole_is_listed

  subroutine a_mirror_image_is_appended()
    real(mf_real), parameter :: x(3) = [1, 0, 0], y(3) = [0, 1, 0], z(3) = [0, 0, 1]
    type(mf_mesh) :: both, one
    real(mf_real), allocatable :: nodes(:, :)
    call two_triangles(both)
    call two_triangles(one)
    call mf_mesh_append(both, one, 'image ', 7 * z, -x, y, z)
    call mf_mesh_get_nodes(both, nodes)
    call check(all(near(nodes(1, 5:) + nodes(1, :4), 0)) .and. all(near(nodes(3, 5:), 7)), 'the image')
    call mf_mesh_free(both)
    call mf_mesh_free(one)
  end subroutine a_mirror_image_is_appended

  subroutine fields_go_with_a_changing_mesh()
    type(mf_mesh) :: start, fine, even, torn
    type(mf_field_info) :: field
    type(mf_estimate_info) :: estimate
    real(mf_real), allocatable :: nodes(:, :), values(:, :)
    integer, allocatable :: found(:)
    call two_triangles(start)
    call mf_mesh_set_parts(start, [7_mf_id, 8_mf_id])
    call mf_mesh_add_set(start, 'lower ', MF_SET_OF_ELEMENTS, [1])
    call mf_mesh_set_field(start, 'place', MF_SET_OF_NODES, corners(:2, 4:1:-1))
    call mf_mesh_get_field(start, 1, field)
    call check(field%name == 'place' .and. field%components == 2 .and. field%item_count == 4, 'the field')
    call mf_mesh_locate(start, real(reshape([2, 8, 0, 8, 2, 0, 50, 0, 0], [3, 3]), mf_real), found)
    call check(all(found == [2, 1, 0]), 'the holders')
    call mf_mesh_new_refined(start, fine, 'lower')
    call mf_mesh_get_field_values(fine, 'place', MF_SET_OF_NODES, values)
    call check(all(shape(values) == [2, 5]) .and. all(near(values(:, 5), 5)), 'the middle of the diagonal')
    call mf_mesh_get_field_values(fine, 'plaice', MF_SET_OF_NODES, values, status, message)
    call refused(MF_BAD_ARGUMENT, 'no field "plaice"')
    call mf_mesh_estimate(fine, 'place', estimate)
    call check(near(estimate%error, 0), 'a linear field has no error')
    call mf_mesh_new_remeshed(fine, even, geometry)
    call mf_mesh_get_nodes(even, nodes)
    call mf_mesh_set_field(even, 'damage', MF_SET_OF_NODES, nodes(1:1, :) / 8)
    call mf_mesh_new_damaged(even, 'damage', torn)
    call mf_mesh_transfer_from(torn, start)
    call mf_mesh_get_nodes(torn, nodes)
    call mf_mesh_get_field_values(torn, 'place', MF_SET_OF_NODES, values)
    call check(abs(maxval(nodes(1, :)) - 8 * 0.95) < 0.1 .and. all(near(values - nodes(:2, :), 0)), 'what is left')
    call mf_mesh_free(start)
    call mf_mesh_free(fine)
    call mf_mesh_free(even)
    call mf_mesh_free(torn)
  end subroutine fields_go_with_a_changing_mesh

  subroutine a_function_gives_the_sizes()
    type(stripes) :: sizes
    type(mf_mesh) :: background, mesh
    type(mf_reference) :: lines
    type(mf_study) :: study
    type(mf_study_info) :: outcome
    type(mf_check) :: verdict
    type(mf_check_info) :: info
    real(mf_real), allocatable :: nodes(:, :)
    call mf_options_set(options, 'elements', 'tri')
    call mf_mesh_new_from_sizes(geometry, sizes, background, options)
    call mf_reference_new(geometry, lines)
    call mf_study_new(lines, study, options=options)
    call mf_study_add_sizes(study, background)
    call mf_study_run(study)
    call mf_study_get_info(study, outcome)
    call mf_study_get_mesh(study, outcome%selected, mesh)
    call mf_mesh_get_nodes(mesh, nodes)
    call check(count(near(nodes(2, :), 0)) >= 5 .and. count(near(nodes(1, :), 0)) <= 4, 'more nodes along x')
    call mf_check_new_with_sizes(mesh, background, verdict, options=options)
    call mf_check_get_info(verdict, info)
    call check(info%failed_count == 0, 'none fails in the metric')
    call mf_check_free(verdict)
    call mf_mesh_free(mesh)
    call mf_mesh_free(background)
    call mf_study_free(study)
    call mf_reference_free(lines)
    sizes%end = 5
    call mf_mesh_new_from_sizes(geometry, sizes, background, status=status, message=message)
    call refused(MF_CALLBACK_FAILED, 'no stripes there')
  end subroutine a_function_gives_the_sizes

  subroutine has_volume(solid, expected)
    type(mf_model), intent(inout) :: solid
    real(mf_real), intent(in) :: expected
    type(mf_geometry) :: part
    type(mf_geometry_info) :: info
    call mf_geometry_new_from_model(solid, part, options, status=status, message=message)
    call passed()
    call mf_geometry_get_info(part, info)
    call check(abs(info%volume / expected - 1) < 1e-3, 'the volume of a model')
    call mf_geometry_free(part)
    call mf_model_free(solid)
  end subroutine has_volume

  subroutine models_are_built_and_measured()
    real(mf_real), parameter :: pi = acos(-1d0), zero(3) = 0, x(3) = [1, 0, 0], y(3) = [0, 1, 0], z(3) = [0, 0, 1]
    type(mf_profile) :: profile
    type(mf_model) :: solid, tool
    type(mf_model_info) :: counts
    integer, allocatable :: locations(:)
    integer :: unit
    call mf_model_new_box(zero, [3d0, 3d0, 3d0], solid)
    call mf_model_new_copy(solid, tool)
    call mf_model_scale(tool, [1, 1, 3] / 3d0)
    call mf_model_rotate(tool, zero, z, 90d0)
    call mf_model_mirror(tool, zero, x)
    call mf_model_translate(tool, x)
    call mf_model_transform(tool, y, x, y, z)
    call mf_model_combine(solid, MF_DIFFERENCE, tool)
    call mf_model_free(tool)
    call mf_model_get_info(solid, counts)
    call check(all([counts%vertex_count, counts%face_count, counts%genus, counts%ring_count] == [16, 10, 1, 2]), 'a hole')
    call mf_model_classify(solid, reshape([x + y + z, 1.5 * (x + y + z), 0.5 * (x + y + z)], [3, 3]), locations)
    call check(all(locations == [MF_ON_BOUNDARY, MF_OUTSIDE, MF_INSIDE]), 'where points lie')
    call has_volume(solid, 24d0)
    call mf_model_new_cylinder(zero, z, 2d0, solid)
    call has_volume(solid, 4 * pi)
    call mf_model_new_cone(zero, z, 0d0, 3d0, solid)
    call has_volume(solid, 3 * pi)
    call mf_model_new_torus(zero, z, 3d0, 1d0, solid)
    call has_volume(solid, 6 * pi**2)
    call mf_model_new_sphere(zero, -1d0, solid, status, message)
    call refused(MF_BAD_ARGUMENT, 'the radius is -1')
    open (newunit=unit, file='ball.toml')
    write (unit, '(a)') 'version = 1', 'shape = [{ sphere = { centre = [0, 0, 0], radius = 3 } }]'
    close (unit)
    call mf_model_new_from_file('ball.toml', solid)
    call has_volume(solid, 36 * pi)
    ! A rectangle of 4 by 2 with a half disc on it, and a hole.
    call mf_profile_new(profile)
    call mf_profile_start(profile, 1d0, 0d0)
    call mf_profile_add_spline(profile, reshape([2d0, 0d0, 5d0, 0d0], [2, 2]))
    call mf_profile_add_line(profile, 5d0, 2d0)
    call mf_profile_add_arc(profile, 3d0, 4d0, 1d0, 2d0)
    call mf_profile_add_circle(profile, 3d0, 2d0, 1d0)
    call mf_model_new_extrusion(profile, z, solid)
    call has_volume(solid, 8 + pi)
    call mf_model_new_revolution(profile, 90d0, solid)
    call has_volume(solid, (8 + pi) * 1.5 * pi)
    call mf_profile_free(profile)
  end subroutine models_are_built_and_measured

  subroutine a_part_is_checked_and_healed()
    type(mf_exact) :: square
    type(mf_profile) :: disc
    type(mf_model) :: sheets, other
    type(mf_geometry) :: part, healed
    type(mf_geometry_info) :: info
    type(mf_faults) :: faults
    type(mf_fault_info) :: fault
    type(mf_mesh) :: mesh
    real(mf_real), allocatable :: nodes(:, :)
    integer :: count
    square%kind = MF_NURBS
    square%degrees = 1
    square%u_knots = [0, 0, 10, 10]
    square%v_knots = square%u_knots
    square%points = reshape([0, 0, 0, 1, 10, 0, 0, 1, 0, 10, 0, 1, 10, 10, 0, 1], [4, 2, 2])
    call mf_profile_new(disc)
    call mf_model_new_nurbs_face(square, other, disc, status, message)
    call refused(MF_BAD_ARGUMENT, 'no loop')
    call mf_profile_free(disc)
    call mf_model_new_nurbs_face(square, sheets)
    call mf_model_new_nurbs_face(square, other)
    call mf_model_translate(other, [10.02d0, 0d0, 0d0])
    call mf_model_combine(sheets, MF_UNION, other)
    call mf_geometry_new_from_model(sheets, part, options)
    call mf_geometry_new_healed(part, healed)
    call mf_faults_new(healed, faults)
    call mf_faults_count(faults, count)
    call mf_faults_get(faults, 1, fault)
    call check(count == 1 .and. fault%kind == MF_FAULT_GAP .and. fault%is_healed .and. near(100 * fault%size, 2), 'a gap')
    call mf_geometry_get_info(healed, info)
    call check(info%shell_count == 1 .and. all(fault%faces == [1, 2]) .and. near(info%centre(2), 5), 'one shell')
    call mf_mesh_new_from_facets(healed, mesh)
    call mf_mesh_get_nodes(mesh, nodes)
    call check(near(100 * maxval(nodes), 2002), 'the facets')
    call mf_mesh_free(mesh)
    call mf_mesh_new_from_voxels(healed, mesh)
    call mf_mesh_get_nodes(mesh, nodes)
    call check(all(near(2 * abs(nodes(3, :)) / info%size, 1)), 'one layer of cubes')
    call mf_mesh_free(mesh)
    call mf_faults_free(faults)
    call mf_geometry_free(healed)
    call mf_geometry_free(part)
    call mf_model_free(other)
    call mf_model_free(sheets)
  end subroutine a_part_is_checked_and_healed

  subroutine a_scan_has_modes_and_an_addendum()
    type(mf_options) :: settings
    type(mf_mesh) :: points, mesh
    type(mf_geometry) :: part, face
    type(mf_modes) :: modes, again
    type(mf_modes_info) :: counts
    type(mf_reference) :: lines
    type(mf_addendum) :: die
    type(mf_addendum_info) :: press
    type(mf_mesh_info) :: info
    real(mf_real), allocatable :: frequencies(:)
    integer :: i, j
    call mf_mesh_new(points)
    call mf_mesh_add_nodes(points, reshape([((i / 2d0, j / 2d0, 0d0, i = 0, 20), j = 0, 20)], [3, 441]))
    call mf_options_new(settings)
    call mf_options_set(settings, 'size', '1')
    call mf_options_set(settings, 'modal.size', '1')
    call mf_options_set(settings, 'modal.count', '1')
    call mf_options_set(settings, 'modal.thickness', '0.1')
    call mf_options_set(settings, 'modal.support', 'pinned')
    call mf_geometry_new_from_mesh(points, part, settings, status=status, message=message)
    call passed()
    call mf_modes_new(part, modes, settings)
    call mf_modes_get_mesh(modes, mesh)
    call mf_modes_new_from_mesh(part, mesh, again, settings)
    call mf_modes_get_info(again, counts)
    call mf_modes_get_frequencies(again, frequencies)
    call check(counts%mode_count == 1 .and. abs(frequencies(1) / 4917 - 1) < 0.03, 'the frequency of a steel plate')
    call mf_reference_new(part, lines)
    call mf_reference_weight_by_modes(lines, modes, status=status, message=message)
    call passed()
    call mf_mesh_free(mesh)
    call mf_addendum_new(part, die)
    call mf_addendum_get_info(die, press)
    call mf_geometry_new_from_addendum(die, face)
    call mf_mesh_new_from_facets(face, mesh)
    call mf_addendum_label(die, mesh)
    call mf_mesh_get_info(mesh, info)
    call check(abs(press%direction(3)) > 0.999 .and. info%part_count >= 3, 'a die face')
    call mf_addendum_free(die)
    call mf_reference_free(lines)
    call mf_modes_free(again)
    call mf_modes_free(modes)
    call mf_geometry_free(face)
    call mf_geometry_free(part)
    call mf_mesh_free(mesh)
    call mf_mesh_free(points)
    call mf_options_free(settings)
  end subroutine a_scan_has_modes_and_an_addendum

end program interface
