package org.lamina.web.console;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.EJB;
import jakarta.ejb.EJBException;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lamina.node.report.Retention;

/** For how long audit rows are kept, on the page Audit. */
@Named
@RequestScoped
public class RetentionPart {
  @EJB private Retention retention;
  @Inject private User user;

  private String inForce = "";
  private String days = "";
  private boolean confirmed;

  @PostConstruct
  void load() {
    try {
      days = Objects.toString(retention.days(), "");
      inForce =
          "Viewings, changes and refused attempts are kept for "
              + (days.isEmpty() ? "ever." : days + (days.equals("1") ? " day." : " days."));
    } catch (EJBException failure) {
      inForce = "The setting cannot be read. The database may be down.";
    }
  }

  public void save() {
    user.requireAdmin();
    if (!days.isEmpty() && !confirmed) {
      Notices.failed("Nothing was changed. Tick the box to confirm that older rows are deleted.");
    } else if (Notices.attempt(() -> retention.keepFor(days.isEmpty() ? null : days))) {
      load();
      confirmed = false;
      Notices.done(inForce);
    }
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

  public boolean isConfirmed() {
    return confirmed;
  }

  public void setConfirmed(boolean confirmed) {
    this.confirmed = confirmed;
  }
}
