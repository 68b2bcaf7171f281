package org.lamina.web.console;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The pages that the user may open. */
@Named
@ApplicationScoped
public class Navigation {
  private static final List<Entry> ALL =
      List.of(
          new Entry("index", "Overview", anyone -> true),
          new Entry("titles", "Titles", anyone -> true),
          new Entry("library", "Library", anyone -> true),
          new Entry("preloads", "Preloads", anyone -> true),
          new Entry("popularity", "Popularity", anyone -> true),
          new Entry("viewings", "Viewings", anyone -> true),
          new Entry("origins", "Origins", anyone -> true),
          new Entry("peers", "Peers", anyone -> true),
          new Entry("policies", "Policies", anyone -> true),
          new Entry("access", "Access", User::isOperator),
          new Entry("reports", "Reports", User::isAuditor),
          new Entry("audit", "Audit", User::isAuditor),
          new Entry("users", "Users", User::isAdmin));

  @Inject private User user;
  @Inject private HttpServletRequest request;

  /** A page, by its file's name. */
  public record Entry(String name, String label, Predicate<User> allowed) {
    public String address() {
      return name.equals("index") ? "/" : "/" + name + ".xhtml";
    }
  }

  public List<Entry> getPages() {
    return ALL.stream().filter(entry -> entry.allowed().test(user)).toList();
  }

  /** The value of {@code aria-current}. */
  public String current(Entry entry, @Nullable String section) {
    boolean here =
        entry.name().equals(section)
            || request.getServletPath().equals("/" + entry.name() + ".xhtml");
    return here ? "page" : "false";
  }
}
