"""Stands in for a desktop's portal, which prefers a dark theme until it gets the signal USR1."""

import signal

import dbus.service  # type: ignore[import]
from dbus.mainloop.glib import DBusGMainLoop  # type: ignore[import]
from gi.repository import GLib  # type: ignore[import]

SETTINGS = "org.freedesktop.portal.Settings"
COLOUR_SCHEME = ("org.freedesktop.appearance", "color-scheme")
DARK, LIGHT = 1, 2


class Portal(dbus.service.Object):  # type: ignore[misc]
    @dbus.service.method(SETTINGS, "ss", "v")  # type: ignore[misc]
    def Read(self, group: str, name: str) -> object:
        assert (group, name) == COLOUR_SCHEME
        # The real one wraps this answer twice.
        return dbus.UInt32(DARK, variant_level=2)

    @dbus.service.signal(SETTINGS, "ssv")  # type: ignore[misc]
    def SettingChanged(self, group: str, name: str, value: object) -> None:
        pass


name = dbus.service.BusName("org.freedesktop.portal.Desktop", dbus.SessionBus(mainloop=DBusGMainLoop()))
portal = Portal(name, "/org/freedesktop/portal/desktop")
GLib.unix_signal_add(GLib.PRIORITY_DEFAULT, signal.SIGUSR1, portal.SettingChanged, *COLOUR_SCHEME, dbus.UInt32(LIGHT))
print("ready", flush=True)
GLib.MainLoop().run()
