//! The theme of a Linux desktop, which winit does not report.
//!
//! It is asked of the desktop portal, a service on the session's message bus that GNOME, KDE and others provide.

use egui::{Context, Theme};
use zbus::blocking::{Connection, Proxy};
use zbus::zvariant::OwnedValue;

use crate::platform::threads;

/// The group and the name of the setting.
const COLOUR_SCHEME: (&str, &str) = ("org.freedesktop.appearance", "color-scheme");
const PREFERS_DARK: u32 = 1;

/// Starts a thread that keeps egui's fallback theme equal to the desktop's. With no portal, the theme stays light.
pub fn follow_the_theme(context: &Context) {
    let context = context.clone();
    let _ = threads::spawn("theme", move || drop(listen(&context)));
}

fn listen(context: &Context) -> zbus::Result<()> {
    let take = |scheme: OwnedValue| {
        let is_dark = scheme.downcast_ref() == Ok(PREFERS_DARK);
        context.options_mut(|options| options.fallback_theme = Theme::from_dark_mode(is_dark));
        context.request_repaint();
    };
    let settings = Proxy::new(
        &Connection::session()?,
        "org.freedesktop.portal.Desktop",
        "/org/freedesktop/portal/desktop",
        "org.freedesktop.portal.Settings",
    )?;
    let changes = settings.receive_signal_with_args(
        "SettingChanged",
        &[(0, COLOUR_SCHEME.0), (1, COLOUR_SCHEME.1)],
    )?;
    take(settings.call("Read", &COLOUR_SCHEME)?);
    for change in changes {
        let (_, _, scheme): (String, String, OwnedValue) = change.body().deserialize()?;
        take(scheme);
    }
    Ok(())
}
