package org.lamina.e2e;

import static org.awaitility.Awaitility.await;

import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.Modification;
import com.unboundid.ldap.sdk.ModificationType;
import com.unboundid.ldap.sdk.RDN;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;

/** OpenLDAP on loopback, with a group for each role. The shared node uses it over ldaps. */
public final class Slapd {
  public static final String PASSWORD = "in the directory, ünï";

  private static final String ROOT = "dc=example,dc=org";
  private static final String MANAGER = "cn=manager," + ROOT;
  private static final String MANAGER_PASSWORD = "se@rch,$ecret";

  // As some directories do, it lets a name with an empty password bind.
  private static final String CONFIG =
      """
      include /etc/ldap/schema/core.schema
      include /etc/ldap/schema/cosine.schema
      attributetype (1.2.840.113556.1.4.96 NAME 'pwdLastSet' SYNTAX 1.3.6.1.4.1.1466.115.121.1.27)
      modulepath /usr/lib/ldap
      moduleload back_mdb
      allow bind_anon_dn
      TLSCertificateFile certificate.pem
      TLSCertificateKeyFile key.pem
      database mdb
      dbnosync
      directory .
      suffix "%s"
      rootdn "%s"
      rootpw "%s"
      access to * by anonymous auth
      """;

  private static Slapd shared;

  private final Path folder = Files.createTempDirectory("lamina-slapd-");
  private final int port = Node.freePort();
  private final int securePort = Node.freePort();
  private Process process;

  private Slapd() throws IOException {
    Runtime.getRuntime().addShutdownHook(new Thread(this::remove));
    Files.writeString(
        folder.resolve("slapd.conf"), CONFIG.formatted(ROOT, MANAGER, MANAGER_PASSWORD));
    String certify =
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=test"
            + " -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out certificate.pem";
    run(certify.split(" ", -1)).onExit().join();
    start();
    add(ROOT, "domain", Map.of());
    add("ou=people," + ROOT, "organizationalUnit", Map.of());
    for (String role : new String[] {"admin", "operator", "auditor"}) {
      add(group(role), "groupOfNames", Map.of("member", MANAGER));
    }
  }

  public static synchronized Slapd shared() throws IOException {
    if (shared == null) {
      shared = new Slapd();
    }
    return shared;
  }

  /** A node's variables. */
  public Map<String, String> settings() {
    Map<String, String> settings = new HashMap<>();
    settings.put("LAMINA_LDAP_URL", "ldaps://127.0.0.1:" + securePort);
    settings.put("LAMINA_LDAP_CA_FILE", folder.resolve("certificate.pem").toString());
    settings.put("LAMINA_LDAP_BIND_DN", MANAGER);
    settings.put("LAMINA_LDAP_BIND_PASSWORD", MANAGER_PASSWORD);
    settings.put("LAMINA_LDAP_USER_BASE", "ou=people," + ROOT);
    settings.put("LAMINA_LDAP_ADMIN_GROUPS", group("admin"));
    settings.put("LAMINA_LDAP_OPERATOR_GROUPS", group("operator"));
    settings.put("LAMINA_LDAP_AUDITOR_GROUPS", group("auditor"));
    settings.put("LAMINA_LDAP_TIMEOUT_SECONDS", "30");
    settings.put("LAMINA_LDAP_RECHECK_SECONDS", "1");
    return settings;
  }

  public String plainUrl() {
    return "ldap://127.0.0.1:" + port;
  }

  /** An address of the same server that its certificate does not name. */
  public String misnamedUrl() {
    return "ldaps://localhost:" + securePort;
  }

  public void start() throws IOException {
    String urls = plainUrl() + " ldaps://127.0.0.1:" + securePort;
    process = run("/usr/sbin/slapd", "-d", "none", "-f", "slapd.conf", "-h", urls);
    await()
        .atMost(Duration.ofMinutes(1))
        .ignoreExceptionsInstanceOf(IOException.class)
        .until(
            () -> {
              if (!process.isAlive()) {
                throw new IllegalStateException(Files.readString(folder.resolve("output")));
              }
              try (var socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
                return socket.isConnected();
              }
            });
  }

  public void stop() {
    process.destroy();
    process.onExit().join();
  }

  /** Adds a user with {@link #PASSWORD}, in the groups of these roles. */
  public void addUser(String name, String... roles) {
    add(person(name), "account", Map.of("userPassword", PASSWORD, "pwdLastSet", "1"));
    for (String role : roles) {
      modify(group(role), ModificationType.ADD, "member", person(name));
    }
  }

  public void takeRole(String name, String role) {
    modify(group(role), ModificationType.DELETE, "member", person(name));
  }

  /** As Active Directory does, it notes when. */
  public void setPassword(String name, String password) {
    modify(person(name), ModificationType.REPLACE, "userPassword", password);
    modify(person(name), ModificationType.REPLACE, "pwdLastSet", "2");
  }

  private static String person(String name) {
    return new RDN("uid", name) + ",ou=people," + ROOT;
  }

  private static String group(String role) {
    return "cn=Lamina " + role + "s," + ROOT;
  }

  private void add(String dn, String objectClass, Map<String, String> values) {
    var entry = new Entry(dn);
    entry.addAttribute("objectClass", objectClass, "extensibleObject");
    values.forEach(entry::addAttribute);
    manage(directory -> directory.add(entry));
  }

  private void modify(String dn, ModificationType how, String attribute, String value) {
    manage(directory -> directory.modify(dn, new Modification(how, attribute, value)));
  }

  private interface Change {
    void make(LDAPConnection directory) throws LDAPException;
  }

  private void manage(Change change) {
    try (var directory = new LDAPConnection("127.0.0.1", port, MANAGER, MANAGER_PASSWORD)) {
      change.make(directory);
    } catch (LDAPException e) {
      throw new IllegalStateException(e);
    }
  }

  private Process run(String... command) throws IOException {
    return new ProcessBuilder(command)
        .directory(folder.toFile())
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve("output").toFile())
        .start();
  }

  private void remove() {
    if (process != null) {
      stop();
    }
    try (var tree = Files.walk(folder)) {
      tree.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
    } catch (IOException e) {
      System.err.println("cannot remove " + folder + ": " + e);
    }
  }
}
