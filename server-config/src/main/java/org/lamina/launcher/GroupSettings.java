package org.lamina.launcher;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Unmatched;

/**
 * What {@code lamina group} takes beyond {@code lamina run}.
 *
 * @param names of the members on this machine
 * @param restart whether one that dies is started again
 * @param grid this machine's member first; empty if the whole group is here
 * @param secret null for the one in the home
 * @param rest the arguments that are left for {@link Settings}
 */
record GroupSettings(
    List<String> names,
    boolean restart,
    List<InetSocketAddress> grid,
    @Nullable String secret,
    List<String> rest) {
  /** Each member may hold 16 of the 100 connections that PostgreSQL allows by default. */
  private static final int MAX_MEMBERS = 5;

  private static final String OCTET = "(?:25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";
  private static final Pattern ADDRESS =
      Pattern.compile("((?:" + OCTET + "\\.){3}" + OCTET + "):([1-9][0-9]{0,4})");

  private static final class Given {
    @Option(names = "--members")
    @Nullable String members;

    @Option(names = "--no-restart")
    boolean noRestart;

    @Unmatched List<String> rest = new ArrayList<>();
  }

  static GroupSettings read(Map<String, String> environment, List<String> arguments)
      throws Failure {
    Given given = Flags.parse(new Given(), arguments, OriginFlags.USAGE);
    String count = given.members;
    boolean restart = !given.noRestart;
    List<String> rest = given.rest;
    String grid = environment.getOrDefault("LAMINA_GRID", "");
    if (grid.isEmpty()) {
      for (String variable : List.of("LAMINA_MEMBER", "LAMINA_GROUP_SECRET")) {
        if (!environment.getOrDefault(variable, "").isEmpty()) {
          throw new Failure(variable + " needs LAMINA_GRID");
        }
      }
      return new GroupSettings(
          numbered(count == null ? "2" : count), restart, List.of(), null, rest);
    }
    if (count != null) {
      throw new Failure("--members does not go with LAMINA_GRID, which runs one member a machine");
    }
    require(environment, "LAMINA_DB_URL", ".+", "the database that all members share");
    String name =
        require(
            environment,
            "LAMINA_MEMBER",
            "(?!(server|server-config|domain|localhost-domain|lamina-group|lamina-config)$)[a-z0-9][a-z0-9-]{0,63}",
            "a name of 1 to 64 small letters, digits or hyphens, and none of Payara's, like 'server'");
    String secret =
        require(
            environment,
            "LAMINA_GROUP_SECRET",
            "[A-Za-z0-9]{32,128}",
            "32 to 128 letters and digits, the same on every machine");
    return new GroupSettings(List.of(name), restart, addresses(grid), secret, rest);
  }

  List<MemberSettings> memberships(Home home, Ports ports) throws Failure, IOException {
    List<InetSocketAddress> all = new ArrayList<>(grid);
    if (grid.isEmpty()) {
      while (all.size() < names.size()) {
        all.add(InetSocketAddress.createUnresolved(Ports.LOOPBACK, ports.internal()));
      }
    } else {
      ports.claim("LAMINA_GRID", grid.get(0).getAddress(), grid.get(0).getPort());
    }
    String shared = secret == null ? home.secret("group-secret") : secret;
    return IntStream.range(0, names.size())
        .mapToObj(index -> new MemberSettings(names.get(index), names, all.get(index), all, shared))
        .toList();
  }

  private static List<String> numbered(String count) throws Failure {
    if (!count.matches("[1-" + MAX_MEMBERS + "]")) {
      throw new Failure("--members must be a number from 1 to " + MAX_MEMBERS);
    }
    return IntStream.rangeClosed(1, Integer.parseInt(count))
        .mapToObj(number -> "member" + number)
        .toList();
  }

  private static List<InetSocketAddress> addresses(String list) throws Failure {
    List<InetSocketAddress> addresses = new ArrayList<>();
    for (String entry : list.split(",", -1)) {
      Matcher parts = ADDRESS.matcher(entry.strip());
      if (!parts.matches()
          || Integer.parseInt(parts.group(2)) > 65535
          || parts.group(1).equals("0.0.0.0")) {
        throw new Failure(
            "LAMINA_GRID must list IPv4 addresses with ports, as in 10.0.0.1:5900,10.0.0.2:5900;"
                + " it has '"
                + entry
                + "'");
      }
      addresses.add(new InetSocketAddress(parts.group(1), Integer.parseInt(parts.group(2))));
    }
    return addresses;
  }

  private static String require(
      Map<String, String> environment, String variable, String pattern, String meaning)
      throws Failure {
    String value = environment.getOrDefault(variable, "");
    if (!value.matches(pattern)) {
      throw new Failure("LAMINA_GRID needs " + variable + ": " + meaning);
    }
    return value;
  }

  @Override
  public String toString() {
    return "the group of " + names;
  }
}
