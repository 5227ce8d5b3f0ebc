"""Stands in for a desktop's portal, which prefers a dark theme until it gets the signal USR1."""

# dbus and gi have no type information. The error codes for that differ between versions of mypy, and these options do not.
# mypy: disable-error-code="import", allow-subclassing-any, allow-untyped-decorators

import signal

import dbus.service
from dbus.mainloop.glib import DBusGMainLoop
from gi.repository import GLib

SETTINGS = "org.freedesktop.portal.Settings"
COLOUR_SCHEME = ("org.freedesktop.appearance", "color-scheme")
DARK, LIGHT = 1, 2


class Portal(dbus.service.Object):
    @dbus.service.method(SETTINGS, "ss", "v")
    def Read(self, group: str, name: str) -> object:
        assert (group, name) == COLOUR_SCHEME
        # The real one wraps this answer twice.
        return dbus.UInt32(DARK, variant_level=2)

    @dbus.service.signal(SETTINGS, "ssv")
    def SettingChanged(self, group: str, name: str, value: object) -> None:
        pass


name = dbus.service.BusName("org.freedesktop.portal.Desktop", dbus.SessionBus(mainloop=DBusGMainLoop()))
portal = Portal(name, "/org/freedesktop/portal/desktop")
GLib.unix_signal_add(GLib.PRIORITY_DEFAULT, signal.SIGUSR1, portal.SettingChanged, *COLOUR_SCHEME, dbus.UInt32(LIGHT))
print("ready", flush=True)
GLib.MainLoop().run()
