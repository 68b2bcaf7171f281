package org.lamina.web.console;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.EJB;
import jakarta.ejb.EJBException;
import jakarta.faces.view.ViewScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lamina.node.report.Retention;
import org.lamina.web.version.Setting;
import org.lamina.web.version.Version;

/** For how long audit rows are kept, on the page Audit. */
@Named
@ViewScoped
public class RetentionPart implements Serializable {
  private static final long serialVersionUID = 1;

  @EJB private Retention retention;
  @Inject private User user;
  @Inject private VersionCheck check;

  private String inForce = "";
  private String days = "";
  private String shown = "";
  private OpenedSetting opened = new OpenedSetting(Setting.RETENTION, "", Version.ABSENT);

  @PostConstruct
  void load() {
    try {
      opened = check.open(Setting.RETENTION, "");
      days = Objects.toString(retention.days(), "");
      shown = days;
      inForce =
          "Viewings, changes and refused attempts are kept for "
              + (days.isEmpty() ? "ever." : days + (days.equals("1") ? " day." : " days."));
    } catch (EJBException failure) {
      inForce = "The setting cannot be read. The database may be down.";
    }
  }

  public void save() {
    user.requireAdmin();
    if (check.attempt(opened, this::catchUp, this::put)) {
      load();
      Notices.done(inForce);
    }
  }

  private void put() {
    if (!days.isEmpty() && !days.equals(shown)) {
      long rows = retention.olderThan(days);
      new Confirmation(
              "Keep the audit trail for " + PageFormat.count(Long.parseLong(days), "day") + "?",
              "This deletes "
                  + PageFormat.count(rows, "older record")
                  + " of viewings, changes and refused attempts at once, and others as they reach that age. They cannot be brought back.",
              "Delete older records")
          .require();
    }
    retention.keepFor(days.isEmpty() ? null : days);
  }

  private void catchUp() {
    String typed = days;
    String before = shown;
    load();
    days = EditMerge.value(before, typed, days);
  }

  public String getInForce() {
    return inForce;
  }

  public String getDays() {
    return days;
  }

  public void setDays(@Nullable String days) {
    this.days = Objects.requireNonNullElse(days, "").strip();
  }
}
