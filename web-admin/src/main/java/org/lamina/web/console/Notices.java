package org.lamina.web.console;

import jakarta.ejb.EJBException;
import jakarta.faces.application.FacesMessage;
import jakarta.faces.context.FacesContext;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.lamina.node.cache.Conflict;
import org.lamina.node.origin.OriginInUse;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.rtsp.api.Refusal;

/** What a page says about an action, in the template's {@code :notices}. */
public final class Notices {
  private Notices() {}

  public static void done(String text) {
    add(FacesMessage.SEVERITY_INFO, text);
  }

  public static void failed(String text) {
    add(FacesMessage.SEVERITY_ERROR, text);
  }

  /** Runs a change, and tells whether it worked. If it is refused, the page says why. */
  public static boolean attempt(Change change) {
    try {
      change.run();
      return true;
    } catch (InvalidSetting | Conflict | OriginInUse | Refusal refusal) {
      failed(String.valueOf(refusal.getMessage()));
    } catch (EJBException failure) {
      Logger.getLogger(Notices.class.getName()).log(Level.SEVERE, "A change failed", failure);
      failed("The change was not made. The database may be down; the node's log has the cause.");
    }
    return false;
  }

  /** Something that a user has asked for. */
  public interface Change {
    void run() throws Refusal;
  }

  private static void add(FacesMessage.Severity severity, String text) {
    FacesContext.getCurrentInstance().addMessage(null, new FacesMessage(severity, text, null));
  }
}
