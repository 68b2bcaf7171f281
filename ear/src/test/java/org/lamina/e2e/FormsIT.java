package org.lamina.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.openqa.selenium.Keys.ENTER;

import jakarta.json.JsonObject;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;

/** Every form of the console: in two tabs, with the network cut, and with Enter in each field. */
class FormsIT {
  private static final Pattern FORM = Pattern.compile("<(?:\\w+:)?form\\b[^>]*>");
  private static final String USER = "form-walker";
  private static final String PASSWORD = "a phrase for walking";
  private static final String NOWHERE = "rtsp://127.0.0.1:9";

  private static Node node;
  private static Api api;
  private static ClipOrigin clips;
  private static Browser admin;
  private static Tabs tabs;

  /** The ids of the forms that a test walks. */
  @Retention(RetentionPolicy.RUNTIME)
  private @interface Walks {
    String[] value();
  }

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    node = Node.shared();
    api = node.api();
    clips = new ClipOrigin(folder, 3, "160x90");
    admin = new Browser(node);
    tabs = new Tabs(admin);
    logIn();
  }

  @AfterAll
  static void stop() throws Exception {
    try {
      admin.close();
    } finally {
      clips.close();
      api.delete("users/" + USER);
    }
  }

  @AfterEach
  void hasWalkedWhatItSays(TestInfo test) {
    assertThat(tabs.takeWalked())
        .containsExactlyInAnyOrderElementsOf(formsOf(test.getTestMethod().orElseThrow()));
  }

  /** From the pages' source, since some forms are rendered only in some states. */
  @Test
  void everyFormIsWalked() throws Exception {
    List<String> forms = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Node.CHECKOUT.resolve("web-admin/src/main/webapp"))) {
      for (Path page : files.filter(file -> file.toString().endsWith(".xhtml")).toList()) {
        FORM.matcher(Files.readString(page))
            .results()
            .forEach(tag -> forms.add(tag.group().replaceAll("(?s).*\\sid=\"([^\"]+)\".*", "$1")));
      }
    }
    // A form named "live" has only the poll that keeps its page up to date.
    assertThat(forms)
        .filteredOn(form -> !form.equals("live"))
        .containsExactlyInAnyOrderElementsOf(
            Stream.of(FormsIT.class.getDeclaredMethods())
                .flatMap(test -> formsOf(test).stream())
                .toList());
  }

  @Test
  @Walks({"login", "account"})
  void theLoginAndLogOut() throws Exception {
    try {
      admin.open("/account.xhtml");
      tabs.logOutOffline();
      tabs.inTheOther(
          "/account.xhtml",
          () -> {
            admin.sees("You are logged in as " + USER);
            logOut();
          });
      logOut();
      tabs.inTheOther(
          "/login.xhtml",
          () -> {
            typeLogin();
            admin.press("password");
            admin.sees("Disk in use");
          });
      typeLogin();
      admin.press("password");
      admin.sees("Disk in use");
      logOut();
      tabs.walkPlain(
          "/account.xhtml",
          "login",
          FormsIT::typeLogin,
          () -> {
            admin.sees("You are logged in as " + USER);
            logOut();
          });
    } finally {
      admin.driver().executeCdpCommand("Network.clearBrowserCookies", Map.of());
      logIn();
      tabs.forgetErrors();
    }
  }

  @Test
  @Walks({"title-search", "library-search", "viewing-search", "report-filters"})
  void theSearchesAndTheReportsFilters() throws Exception {
    walkSearch("/titles.xhtml", "title-search", "No title matches");
    walkSearch("/library.xhtml", "library-search", "No file matches");
    walkSearch("/viewings.xhtml", "viewing-search", "No viewing matches");
    walkSearch(
        "/reports.xhtml?report=viewings&account=someone", "report-filters", "No row matches");
  }

  @Test
  @Walks({"origin", "versions"})
  void anOrigin() throws Exception {
    String page = "/origin.xhtml?name=walked";
    try {
      admin.open("/origin.xhtml");
      tabs.walkOffline(Map.of("origin", "origin:save", "origin:path", "origin:test"));
      admin.type("origin:name", "walked");
      admin.type("origin:url", clips.url());
      admin.type("origin:username", "someone");
      admin.type("origin:password", "a wrong one");
      admin.type("origin:path", ENTER);
      tabs.says("warning", "Not checked: the user name and the password");
      admin.type("origin:path", "clip.mp4" + ENTER);
      tabs.says("success", "It can be cached");
      assertThat(api.get("/api/v1/origins/walked").status()).isEqualTo(404);
      admin.type("origin:username", "");
      admin.type("origin:password", ENTER);
      tabs.says("success", "The origin walked is saved");
      admin.sees("Origin walked");
      String id = api.preload("walked", "clip.mp4");
      api.send("PUT", "/api/v1/titles/" + id + "/pin", "");

      tabs.inTheOther(
          page,
          () -> {
            admin.type("origin:url", NOWHERE + ENTER);
            tabs.asks("Give walked the address " + NOWHERE, "kB in 1 title", "is set aside");
            admin.inspect("question");
            tabs.declines();
            assertThat(api.read("origins/walked").getString("url")).isNotEqualTo(NOWHERE);
            admin.press("origin:save");
            tabs.agrees();
            tabs.says("success", "is saved");
          });
      admin.type("origin:fillSpeed", "2" + ENTER);
      tabs.says(
          "alert", "Not saved", "changed the origin walked", "Address: from", "to " + NOWHERE);
      admin.inspect("out-of-date");
      assertThat(api.read("origins/walked")).doesNotContainKey("fillSpeed");
      admin.press("origin:save");
      tabs.says("success", "is saved");
      assertThat(api.read("origins/walked").getString("url")).isEqualTo(NOWHERE);
      assertThat(api.read("origins/walked").getInt("fillSpeed")).isEqualTo(2);

      tabs.inTheOther(
          "/audit.xhtml",
          () -> {
            admin.seesRow("/audit.xhtml?subject=walked", "Speed of preloads: (none) → 2");
            admin.seesRow("/audit.xhtml?subject=walked", "Address: ", "→ " + NOWHERE);
            admin.open("/set-aside.xhtml");
            admin.reloadsUntil("walked/clip.mp4");
            tabs.walkOffline(Map.of());
            admin.press(By.cssSelector("[aria-label='Delete the old version of walked/clip.mp4']"));
            tabs.asks("the old version of walked/clip.mp4?", "kB leave the disk for good");
            tabs.agrees();
            tabs.says("success", "Deleted");
          });

      admin.type("origin:fillSpeed", "many" + ENTER);
      tabs.says("alert", "Not saved", "marked field");
      tabs.walkOffline(Map.of("origin", "origin:save", "origin:path", "origin:test"));
      tabs.inTheOther(
          page,
          () -> {
            admin.press("origin:remove");
            tabs.asks("Remove the origin walked?");
            tabs.agrees();
            tabs.says("success", "The origin walked is removed");
          });
      admin.type("origin:fillSpeed", "3" + ENTER);
      tabs.says("alert", "Not saved", "removed the origin walked");
      assertThat(api.get("/api/v1/origins/walked").status()).isEqualTo(404);
      api.delete("titles/" + id + "/pin", "preloads/" + id);
    } finally {
      api.delete("origins/walked");
    }
  }

  @Test
  @Walks("peer")
  void aPeer() throws Exception {
    String page = "/peer.xhtml?name=walked";
    try {
      admin.open("/peer.xhtml");
      tabs.pressStalled("peer:save");
      admin.type("peer:name", "walked");
      admin.type("peer:url", NOWHERE);
      admin.type("peer:secret", "a secret");
      tabs.walkOffline(Map.of("peer", "peer:save"));
      admin.press("peer:secret");
      tabs.says("success", "The peer walked is saved");
      admin.sees("Taken and Given count from this node's last start");

      admin.open(page);
      tabs.inTheOther(
          page,
          () -> {
            admin.type("peer:secret", "another secret");
            admin.type("peer:bitsPerSecond", "2M" + ENTER);
            tabs.says("success", "is saved");
          });
      admin.type("peer:secret", "a secret" + ENTER);
      tabs.says("alert", "Not saved", "Shared secret: changed", "Budget: from none to 2M");
      assertThat(tabs.value("peer:bitsPerSecond")).isEqualTo("2M");
      assertThat(tabs.value("peer:secret")).isEqualTo("a secret");
      admin.press("peer:remove");
      tabs.asks("Remove the peer walked?");
      tabs.agrees();
      tabs.says("success", "The peer walked is removed");
    } finally {
      api.delete("peers/walked");
    }
  }

  @Test
  @Walks({"user", "users", "directory"})
  void aUser() throws Exception {
    By change = By.cssSelector("[aria-label='Change walked']");
    try {
      String user = "{\"role\":\"admin\",\"password\":\"the first phrase\"}";
      api.put("users/walked", user);
      api.put("users/walked", user);
      admin.open("/audit.xhtml?action=user.put&subject=walked");
      admin.sees("Rows\n1\n");
      admin.open("/users.xhtml");
      tabs.walkOffline(Map.of("user", "user:save"));
      admin.press(change);
      admin.sees("Change a user");
      tabs.inTheOther(
          "/users.xhtml",
          () -> {
            admin.press(change);
            admin.sees("Change a user");
            admin.driver().findElement(By.id("user:role")).sendKeys("Auditor" + ENTER);
            tabs.says("success", "walked is changed");
          });
      admin.type("user:password", "the second phrase" + ENTER);
      tabs.says("alert", "Not saved", "Role: from admin to auditor");
      admin.press("user:save");
      tabs.says("success", "walked is changed");
      assertThat(api.read("users/walked").getString("role")).isEqualTo("auditor");

      admin.press(change);
      admin.sees("Change a user");
      tabs.inTheOther(
          "/users.xhtml",
          () -> {
            admin.type("user:name", "half-typed");
            admin.press(By.cssSelector("[aria-label='Remove walked']"));
            tabs.asks("Remove the user walked?");
            tabs.agrees();
            tabs.says("success", "walked is removed");
            assertThat(tabs.value("user:name")).isEqualTo("half-typed");
          });
      admin.type("user:password", "the third phrase" + ENTER);
      tabs.says("alert", "Not saved", "removed the user walked");
      assertThat(api.get("/api/v1/users/walked").status()).isEqualTo(404);
    } finally {
      api.delete("users/walked");
    }
  }

  @Test
  @Walks({"rules", "sign", "viewers", "listed"})
  void rulesAndViewerAccounts() throws Exception {
    String page = "/access.xhtml?origin=walked-rules";
    String rules = "origins/walked-rules/access";
    try {
      api.putOrigin("walked-rules", NOWHERE);
      api.put("viewer-accounts/walked-ann", "{\"password\":\"the first phrase\"}");
      api.put(rules, "{\"networks\":[\"10.1.0.0/16\",\"10.2.0.0/16\"],\"signedAddresses\":true}");
      admin.open(page);
      tabs.walkOffline(
          Map.of("rules", "rules:save", "sign", "sign:make", "viewers", "viewers:save"));

      admin.type("rules:networks", "10.2.0.0/16");
      tabs.tick("rules:accounts", "walked-ann");
      admin.type("viewers:name", "walked-bob");
      admin.type("viewers:password", "the first phrase" + ENTER);
      tabs.says("success", "walked-bob is added");
      assertThat(tabs.value("rules:networks")).isEqualTo("10.2.0.0/16");
      assertThat(tabs.ticked("rules:accounts")).containsExactly("walked-ann");

      tabs.inTheOther(
          page,
          () -> {
            admin.type("rules:networks", "10.1.0.0/16\n10.2.0.0/16\n10.3.0.0/16");
            admin.press("rules:save");
            tabs.says("success", "Saved");
            admin.type("viewers:name", "walked-bob");
            admin.type("viewers:password", "the second phrase" + ENTER);
            tabs.asks("Replace the password of walked-bob?");
            tabs.agrees();
            tabs.says("success", "is changed");
          });
      admin.type("viewers:name", "walked-bob");
      admin.type("viewers:password", "the third phrase" + ENTER);
      tabs.says("alert", "Not saved", "the account walked-bob", "Password: changed");
      admin.press("rules:save");
      tabs.says("alert", "Not saved", "the rules of walked-rules", "10.3.0.0/16");
      admin.inspect("rules-out-of-date");
      admin.press("rules:save");
      tabs.says("success", "Saved");
      assertThat(api.read(rules).get("networks")).hasToString("[\"10.2.0.0/16\",\"10.3.0.0/16\"]");
      assertThat(api.read(rules).get("accounts")).hasToString("[\"walked-ann\"]");
      assertThat(tabs.value("viewers:password")).isEqualTo("the third phrase");

      admin.press(By.cssSelector("[aria-label='Remove walked-ann']"));
      tabs.asks("Remove the account walked-ann?", "1 origin name it: walked-rules");
      tabs.agrees();
      tabs.says("success", "is removed");
      Tabs.click(admin.driver(), By.cssSelector("[id='rules:signed'] .ui-chkbox-box"));
      admin.press("rules:save");
      tabs.asks("Withdraw the signed addresses of walked-rules?");
      tabs.declines();
      admin.press("rules:open");
      tabs.asks("Open walked-rules to everyone?", "10.3.0.0/16");
      tabs.declines();
      assertThat(api.read(rules).getBoolean("signedAddresses")).isTrue();
    } finally {
      api.delete(
          rules,
          "origins/walked-rules",
          "viewer-accounts/walked-ann",
          "viewer-accounts/walked-bob");
    }
  }

  @Test
  @Walks({"policy", "history"})
  void thePolicy() throws Exception {
    JsonObject before = api.read("policy");
    try {
      admin.open("/policies.xhtml");
      tabs.inTheOther(
          "/policies.xhtml",
          () -> {
            admin.type("policy:markPercent", "21" + ENTER);
            tabs.says("success", "Applied");
          });
      admin.type("policy:headPopularity", "0.6" + ENTER);
      tabs.says("alert", "Not saved", "Share of the disk held for peers: from", "to 21%");
      assertThat(api.read("policy").get("headPopularity")).isEqualTo(before.get("headPopularity"));
      admin.press("policy:apply");
      tabs.says("success", "Applied");
      assertThat(api.read("policy").getInt("markPercent")).isEqualTo(21);
      tabs.walkOffline(Map.of("policy", "policy:apply"));

      String smaller = String.valueOf(before.getJsonNumber("cacheBytes").longValue() / 2);
      admin.type("policy:cacheBytes", smaller + ENTER);
      tabs.asks("Cache size: from", "on this node's disk");
      tabs.declines();
      admin.press("history:changes:0:rollBack");
      tabs.asks("Go back to the policy", "Popularity that keeps an opening: from 0.6");
      tabs.agrees();
      tabs.says("success", "again as it was");
      admin.inspect("rolled-back");
      assertThat(tabs.value("policy:cacheBytes")).isEqualTo(smaller);
      assertThat(api.read("policy").get("cacheBytes")).isEqualTo(before.get("cacheBytes"));
      assertThat(api.read("policy").get("headPopularity")).isEqualTo(before.get("headPopularity"));
      admin.type("policy:embeddingSites", "https://wiki.example/news");
      admin.type("policy:cacheBytes", "much" + ENTER);
      admin.sees("not single pages; write https://wiki.example");
      tabs.says("alert", "Not saved", "Correct the marked fields");
    } finally {
      api.send("PATCH", "/api/v1/policy", "{\"markPercent\":null,\"headPopularity\":null}");
    }
  }

  @Test
  @Walks({"retention", "own"})
  void theRetentionAndOnesOwnPassword() throws Exception {
    try {
      admin.open("/audit.xhtml");
      tabs.walkOffline(Map.of("retention", "retention:save"));
      tabs.inTheOther(
          "/audit.xhtml",
          () -> {
            admin.type("retention:days", "36000" + ENTER);
            tabs.asks("for 36,000 days?", "This deletes 0 older records");
            tabs.agrees();
            tabs.says("success", "kept for 36000 days");
          });
      admin.press("retention:days");
      tabs.says("alert", "Not saved", "Days to keep them: from none to 36000");
    } finally {
      api.put("audit/retention", "{}");
    }
    admin.open("/account.xhtml");
    tabs.walkOffline(Map.of("own", "own:change"));
    admin.type("own:wanted", "one phrase" + ENTER);
    tabs.says("alert", "Not saved", "passwords differ");
  }

  @Test
  @Walks({"bulk", "preloads", "title"})
  void titlesWithLongNamesAndTheirPreloads() throws Exception {
    String origin = "walked-" + "o".repeat(57);
    String path = "clip.mp4?course=" + "introduction_to_the_theory_of_".repeat(4) + "&lecture=";
    try {
      api.putOrigin(origin, clips.url());
      String id = api.preload(origin, path + "01");
      admin.open("/preloads.xhtml");
      admin.type("bulk:text", origin + "/" + path + "02");
      tabs.walkOffline(Map.of("bulk", "bulk:order"));
      admin.press("bulk:pin");
      tabs.says("success", "is taken, with 1 row");
      admin.sees("1 ordered");
      admin.inspect("long-preloads");
      admin.press("preloads:withdraw");
      tabs.asks("Cancel the preloads of list", "1 order.");
      tabs.agrees();
      tabs.says("success", "are cancelled");

      admin.open("/titles.xhtml?origin=" + origin);
      admin.reloadsUntil("lecture=01");
      admin.inspect("long-titles");
      for (String page : List.of("", "origins.xhtml", "access.xhtml", "popularity.xhtml")) {
        admin.open("/" + page);
        admin.inspect("long-" + page.replace(".xhtml", ""));
      }

      admin.open("/title.xhtml?id=" + id);
      admin.inspect("long-title");
      tabs.walkOffline(Map.of());
      tabs.inTheOther(
          "/title.xhtml?id=" + id,
          () -> {
            admin.press("title:pin");
            tabs.says("success", "Pinned");
          });
      admin.press("title:unpin");
      tabs.asks("Unpin " + origin, "kB");
      tabs.agrees();
      tabs.says("success", "Unpinned");
      admin.press("title:purge");
      tabs.asks("lecture=01?", "kB leave the disk");
      tabs.declines();
      assertThat(api.read("titles/" + id).getInt("cachedBytes")).isPositive();
      api.delete("origins/" + origin);
      admin.sees("does not know this title, or no longer does");
      admin.finds(".map, [id='title:purge']", 0);
      api.delete("preloads/" + id);
    } finally {
      api.delete("origins/" + origin);
    }
  }

  @Test
  @Walks("viewing")
  void aViewing() throws Exception {
    api.putOrigin("walked-live", clips.url());
    Process player = ClipOrigin.play(node.rtspUrl("walked-live", "live"), "a walker's player");
    try {
      admin.open("/viewings.xhtml");
      admin.type("search", "walked-live" + ENTER);
      admin.finds("#search[value=walked-live]", 1);
      admin.press(By.linkText("walked-live/live"));
      admin.sees("End this viewing");
      tabs.walkOffline(Map.of());
      tabs.inTheOther(
          "/viewings.xhtml?search=walked-live",
          () -> {
            admin.press(By.linkText("walked-live/live"));
            admin.press("viewing:end");
            tabs.asks("End the viewing of walked-live/live?", "127.0.0.1");
            tabs.agrees();
            tabs.says("success", "has been ended");
          });
      admin.sees("not under way");
      admin.press("viewing:end");
      tabs.says("alert", "Not done", "what it concerns is gone");
    } finally {
      player.destroyForcibly();
      api.delete("origins/walked-live");
    }
  }

  @Test
  void aLostRoleOrLogin() throws Exception {
    try {
      admin.open("/peer.xhtml");
      admin.type("peer:name", "never");
      tabs.inTheOther(
          "/users.xhtml",
          () -> {
            api.put("users/" + USER, "{\"role\":\"auditor\"}");
            admin.press("user:save");
            tabs.says("alert", "Not saved", "needs the role admin");
          });
      admin.press("peer:save");
      tabs.says("alert", "Not saved", "Your role no longer allows this");
      assertThat(tabs.value("peer:name")).isEqualTo("never");
      api.delete("users/" + USER);
      admin.press("peer:save");
      tabs.says("alert", "Not saved", "no longer logged in", "Log in again");
    } finally {
      api.delete("users/" + USER);
      logIn();
      tabs.forgetErrors();
    }
  }

  private static void walkSearch(String page, String form, String result) throws Exception {
    tabs.walkPlain(
        page,
        form,
        () -> admin.type("search", "unheard-of"),
        () -> {
          admin.finds("#search[value=unheard-of]", 1);
          admin.sees(result);
        });
    tabs.inTheOther(
        page,
        () -> {
          admin.type("search", "another" + ENTER);
          admin.finds("#search[value=another]", 1);
        });
    admin.reloadsUntil(result);
    assertThat(tabs.value("search")).isEqualTo("unheard-of");
  }

  private static List<String> formsOf(Method test) {
    Walks walks = test.getAnnotation(Walks.class);
    return walks == null ? List.of() : List.of(walks.value());
  }

  private static void typeLogin() {
    admin.type("username", USER);
    admin.type("password", PASSWORD);
  }

  private static void logOut() {
    admin.press("account:logout");
    admin.finds("#login", 1);
  }

  private static void logIn() throws Exception {
    api.put("users/" + USER, "{\"role\":\"admin\",\"password\":\"" + PASSWORD + "\"}");
    admin.open("/");
    typeLogin();
    admin.press("password");
    admin.sees("Disk in use");
  }
}
