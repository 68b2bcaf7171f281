package org.lamina.web.console;

import jakarta.ejb.EJBException;
import jakarta.faces.application.FacesMessage;
import jakarta.faces.context.FacesContext;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.lamina.media.Refusal;
import org.lamina.node.settings.Conflict;
import org.lamina.node.settings.InvalidSetting;
import org.primefaces.PrimeFaces;

/** The one message in which an action ends; a later one replaces it. actions.js shows it. */
public final class Notices {
  private Notices() {}

  public static void done(String text) {
    say("success", FacesMessage.SEVERITY_INFO, text);
  }

  /** Opens another page, and shows the message there. */
  public static void doneAndGo(String text, String address) {
    done(text);
    PrimeFaces.current().ajax().addCallbackParam("next", address);
  }

  /** The action was carried out, and has left something open. */
  public static void warn(String text) {
    say("warning", FacesMessage.SEVERITY_WARN, text);
  }

  /** A test was carried out, and has found a fault. */
  public static void faultFound(String text) {
    say("alert", FacesMessage.SEVERITY_ERROR, text);
  }

  /** The action was not carried out. The page puts "Not saved" or "Not done" before the reason. */
  public static void failed(String reason) {
    say("refusal", FacesMessage.SEVERITY_ERROR, reason);
  }

  /** Runs a change, and tells whether it worked. If not, the page says why, or asks first. */
  public static boolean attempt(Change change) {
    try {
      change.run();
      return true;
    } catch (Confirmation.Needed asked) {
      return false;
    } catch (InvalidSetting | Conflict | Refusal refusal) {
      failed(String.valueOf(refusal.getMessage()));
    } catch (EJBException failure) {
      Logger.getLogger(Notices.class.getName()).log(Level.SEVERE, "A change failed", failure);
      failed("The database may be down; the node's log has the cause.");
    }
    return false;
  }

  /** Something that a user has asked for. */
  public interface Change {
    void run() throws Refusal;
  }

  private static void say(String kind, FacesMessage.Severity severity, String text) {
    FacesContext faces = FacesContext.getCurrentInstance();
    if (faces.getPartialViewContext().isAjaxRequest()) {
      PrimeFaces.current().ajax().addCallbackParam("kind", kind);
      PrimeFaces.current().ajax().addCallbackParam("notice", text);
    } else {
      faces.addMessage(null, new FacesMessage(severity, text, null));
    }
  }
}
