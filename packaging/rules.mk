PACKAGES_deb := dpkg-dev

.PHONY: deb
deb: build/arfimad packages-deb ## Build a Debian package with a systemd unit, in build/
	packaging/build-deb.sh $< $(VERSION) build

MANUAL_PAGE = $(DESTDIR)$(PREFIX)/share/man/man1/arfimad.1

.PHONY: install-manual uninstall-manual
install: install-manual
install-manual:
	install -D -m 644 packaging/arfimad.1 $(MANUAL_PAGE)

uninstall: uninstall-manual
uninstall-manual:
	rm -f $(MANUAL_PAGE)
