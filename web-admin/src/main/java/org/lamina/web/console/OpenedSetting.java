package org.lamina.web.console;

import java.io.Serializable;
import org.lamina.web.version.Setting;
import org.lamina.web.version.Version;

/** A setting that a form has open, and the version of it that the form's user has been shown. */
public final class OpenedSetting implements Serializable {
  private static final long serialVersionUID = 1;

  final Setting setting;
  final String name;
  Version version;

  OpenedSetting(Setting setting, String name, Version version) {
    this.setting = setting;
    this.name = name;
    this.version = version;
  }
}
