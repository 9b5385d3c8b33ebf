! Builds a bracket with holes in meshfront's own modeller, and writes the best mesh of its mid-surface.
! Its one optional argument is the number of candidates.
program model
  use meshfront
  implicit none

  real(mf_real), parameter :: width = 40, thickness = 2, radius = 4
  type(mf_model) :: bracket
  type(mf_options) :: options
  type(mf_geometry) :: geometry
  type(mf_reference) :: reference
  type(mf_study) :: study
  type(mf_geometry_info) :: part
  type(mf_study_info) :: outcome
  type(mf_candidate_info) :: best
  character(len=300) :: message
  character(len=10) :: candidates = '8'
  integer :: status

  if (command_argument_count() > 0) call get_command_argument(1, candidates)
  call bend_the_sheet()
  call drill([45d0, -1d0, 12d0], [0d0, 4d0, 0d0], 4d0)
  call drill([45d0, -1d0, 28d0], [0d0, 4d0, 0d0], 4d0)
  call drill([-1d0, 25d0, 20d0], [4d0, 0d0, 0d0], 8d0)

  call mf_options_new(options)
  call mf_options_set(options, 'size', '4')
  call mf_options_set(options, 'midsurface', 'on')
  call mf_options_set(options, 'candidates', candidates, status, message)
  call check()
  call mf_geometry_new_from_model(bracket, geometry, options, status=status, message=message)
  call check()
  call mf_reference_new(geometry, reference, options)
  call mf_study_new(reference, study, options=options)
  call mf_study_run(study, status=status, message=message)
  call check()
  call mf_study_get_info(study, outcome)
  call mf_study_write_mesh(study, outcome%selected, 'bracket.bdf', status=status, message=message)
  call check()

  call mf_geometry_get_info(geometry, part)
  call mf_study_get_candidate(study, outcome%selected, best)
  print '(a, f0.1, a, f0.1, a)', 'The bracket has the area ', part%area, ' and the thickness ', part%thickness, '.'
  print '(a, i0, a, i0, a)', 'bracket.bdf has ', best%element_count, ' elements, of which ', best%failed_count, ' fail.'

  call mf_study_free(study)
  call mf_reference_free(reference)
  call mf_geometry_free(geometry)
  call mf_options_free(options)
  call mf_model_free(bracket)

contains

  subroutine check()
    if (status == MF_OK) return
    print '(a)', trim(message)
    error stop 1
  end subroutine check

  ! An angle with legs of 60 along x and 45 along y, drawn out along z.
  subroutine bend_the_sheet()
    real(mf_real), parameter :: outer = radius + thickness, slant = sqrt(0.5d0)
    type(mf_profile) :: section
    call mf_profile_new(section)
    call mf_profile_start(section, outer, 0d0)
    call mf_profile_add_line(section, 60d0, 0d0)
    call mf_profile_add_line(section, 60d0, thickness)
    call mf_profile_add_line(section, outer, thickness)
    call mf_profile_add_arc(section, outer - slant * radius, outer - slant * radius, thickness, outer)
    call mf_profile_add_line(section, thickness, 45d0)
    call mf_profile_add_line(section, 0d0, 45d0)
    call mf_profile_add_line(section, 0d0, outer)
    call mf_profile_add_arc(section, outer - slant * outer, outer - slant * outer, outer, 0d0)
    call mf_model_new_extrusion(section, [0d0, 0d0, width], bracket, status, message)
    call check()
    call mf_profile_free(section)
  end subroutine bend_the_sheet

  subroutine drill(from, along, hole_radius)
    real(mf_real), intent(in) :: from(3), along(3), hole_radius
    type(mf_model) :: tool
    call mf_model_new_cylinder(from, along, hole_radius, tool)
    call mf_model_combine(bracket, MF_DIFFERENCE, tool, status, message)
    call check()
    call mf_model_free(tool)
  end subroutine drill

end program model
