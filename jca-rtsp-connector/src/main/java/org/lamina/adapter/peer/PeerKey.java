package org.lamina.adapter.peer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;

/**
 * Makes the key that a node shows its peers until it stops. Its certificate only carries it: no
 * peer looks at the name or the dates.
 */
final class PeerKey {
  private PeerKey() {}

  /** Takes a second or so, since Java makes certificates only through its keytool. */
  static KeyManagerFactory generate() throws IOException, GeneralSecurityException {
    Path folder = Files.createTempDirectory("lamina-peer-key");
    Path store = folder.resolve("key.p12");
    String password = PeerGreeting.token();
    try {
      runKeytool(store, password);
      var keys = KeyManagerFactory.getInstance("SunX509");
      keys.init(
          KeyStore.getInstance(store.toFile(), password.toCharArray()), password.toCharArray());
      return keys;
    } finally {
      Files.deleteIfExists(store);
      Files.delete(folder);
    }
  }

  private static void runKeytool(Path store, String password) throws IOException {
    var command =
        new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    command.command().addAll(List.of("-genkeypair", "-keyalg", "EC", "-groupname", "secp256r1"));
    command.command().addAll(List.of("-dname", "CN=Lamina", "-J-XX:TieredStopAtLevel=1"));
    command.command().addAll(List.of("-keystore", store.toString(), "-storepass:env", "STORE"));
    command.environment().put("STORE", password);
    Process keytool = command.redirectErrorStream(true).start();
    try {
      keytool.getOutputStream().close();
      String said = new String(keytool.getInputStream().readAllBytes(), UTF_8);
      if (keytool.waitFor() != 0) {
        throw new IOException("keytool says: " + said.strip());
      }
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the node is stopping");
    } finally {
      keytool.destroy();
    }
  }
}
