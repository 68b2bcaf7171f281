package org.lamina.web.console;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.function.Function;
import org.lamina.node.settings.Conflict;
import org.lamina.web.version.Setting;
import org.lamina.web.version.Version;
import org.lamina.web.version.Versions;

/** Keeps a form from undoing what someone else has changed since the form was opened. */
@ApplicationScoped
public class VersionCheck {
  @Inject private Versions versions;

  /** Call it before reading the values to show, so that the version is never the newer. */
  public OpenedSetting open(Setting setting, String name) {
    return new OpenedSetting(setting, name, versions.of(setting, name));
  }

  /** Whether the setting is still as the form has it. */
  boolean isCurrent(OpenedSetting opened) {
    return versions.of(opened.setting, opened.name).equals(opened.version);
  }

  /**
   * As {@link Notices#attempt}, but refuses, and says what has changed, if the form is out of date.
   *
   * @param catchUp then takes the other's change into the form, so that a second try keeps it
   */
  public boolean attempt(OpenedSetting opened, Runnable catchUp, Runnable change) {
    return attempt(opened, ChangeWording::of, catchUp, change);
  }

  /** As the other {@code attempt}, for a form that has words of its own for its fields. */
  public boolean attempt(
      OpenedSetting opened,
      Function<Version.Change, String> wording,
      Runnable catchUp,
      Runnable change) {
    return Notices.attempt(
        () ->
            whileLocked(
                opened.setting,
                () -> {
                  Version seen = opened.version;
                  Version now = versions.of(opened.setting, opened.name);
                  if (!now.equals(seen)) {
                    // What was removed stays refused: a second click must not bring it back.
                    if (now.exists()) {
                      opened.version = now;
                      catchUp.run();
                    }
                    throw new Conflict(ChangeWording.refusal(opened, seen, now, wording));
                  }
                  change.run();
                  opened.version = versions.of(opened.setting, opened.name);
                }));
  }

  /** For a change that is made from the present values, and so cannot be out of date. */
  public void whileLocked(Setting setting, Runnable change) {
    try {
      versions.whileLocked(
          setting,
          () -> {
            change.run();
            return true;
          });
    } catch (RuntimeException refusal) {
      throw refusal;
    } catch (Exception noTransaction) {
      throw new IllegalStateException(noTransaction);
    }
  }
}
