# make install [PREFIX=/usr/local] [LIBDIR=PREFIX/lib] [DESTDIR=] [OCCT=no] [FORTRAN=no]
# make uninstall, with the same folders
#
# OCCT=no leaves out the adapter, and FORTRAN=no the compiled module. Their sources are installed either way.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
OCCT ?= yes
FORTRAN ?= $(if $(shell command -v $(FC)),yes,no)

shared = -shared -Wl,-soname,lib$(1).so.$(ABI),--version-script,packaging/exports.map,--no-undefined,-z,nodelete

# Cargo would pass a SONAME on to the libraries of crates that depend on this one, so it is linked here.
$(OUT)/install/libmeshfront.so: $(OUT)/libmeshfront.a packaging/exports.map
	@mkdir -p $(@D)
	$(CC) $(call shared,meshfront) $(LDFLAGS) -Wl,--gc-sections,--strip-debug,-z,relro,-z,now \
	    -Wl,--whole-archive $< -Wl,--no-whole-archive $(SYSTEM_LINK) -o $@

$(OUT)/install/libmeshfront_fortran.a: include/meshfront.f90
	@mkdir -p $(@D)
	cd $(@D) && $(FC) $(FFLAGS) -fPIC -c "$(CURDIR)/$<" -o meshfront.o && $(AR) rcs $(@F) meshfront.o

INSTALLED := $(OUT)/meshfront $(OUT)/install/libmeshfront.so $(if $(filter yes,$(OCCT)),$(ADAPTER)) \
    $(if $(filter yes,$(FORTRAN)),$(OUT)/install/libmeshfront_fortran.a)

# Through the environment, a folder's name stays text.
$(foreach name,PREFIX LIBDIR DESTDIR OCCT FORTRAN VERSION ABI SYSTEM_LINK, \
    $(eval install uninstall: export $(name) := $$($(name))))

.PHONY: install uninstall
install: $(INSTALLED)
	scripts/install

uninstall:
	scripts/install --undo
