package org.lamina.launcher;

import java.nio.file.Path;

/** The HTTPS port, and the PEM files that it shares with RTSPS. */
record Https(int port, Path certificate, Path key) {
  static final String PORT = "LAMINA_HTTPS_PORT";
  static final String CERTIFICATE = "LAMINA_TLS_CERTIFICATE";
  static final String KEY = "LAMINA_TLS_KEY";

  /** The default port is this far above the plain one: 8443 beside 8080, and 443 beside 80. */
  static final int ABOVE_HTTP = 363;

  Https ofMember(int index) {
    return new Https(port + index, certificate, key);
  }
}
