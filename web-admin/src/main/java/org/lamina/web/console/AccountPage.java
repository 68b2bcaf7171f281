package org.lamina.web.console;

import jakarta.enterprise.inject.Model;
import jakarta.inject.Inject;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.web.security.LoginRefused;
import org.lamina.web.security.OwnAccount;

/** The user's own roles and password. */
@Model
public class AccountPage {
  @Inject private OwnAccount account;

  private String present = "";
  private String wanted = "";
  private String repeated = "";

  public String getRoles() {
    return String.join(" and ", account.roles());
  }

  public String getSource() {
    return account.source().id();
  }

  public void changePassword() {
    if (!wanted.equals(repeated)) {
      Notices.failed("The two new passwords differ.");
    } else if (Notices.attempt(this::change)) {
      Notices.done("Your password is changed, and your other sessions have ended.");
    }
  }

  private void change() {
    try {
      account.changePassword(present, wanted);
    } catch (LoginRefused refused) {
      throw new InvalidSetting(
          refused.isWrongPassword()
              ? "The present password is wrong."
              : refused.getMessage() + ".");
    }
  }

  public String getPresent() {
    return present;
  }

  public void setPresent(String present) {
    this.present = present;
  }

  public String getWanted() {
    return wanted;
  }

  public void setWanted(String wanted) {
    this.wanted = wanted;
  }

  public String getRepeated() {
    return repeated;
  }

  public void setRepeated(String repeated) {
    this.repeated = repeated;
  }
}
