package org.lamina.web.console.preload;

import jakarta.ejb.EJB;
import jakarta.ejb.EJBException;
import jakarta.enterprise.inject.Model;
import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.node.planner.snapshot.Page;
import org.lamina.node.planner.snapshot.Preload;
import org.lamina.node.preload.PreloadBean;
import org.lamina.node.preload.list.ListEntry;
import org.lamina.node.preload.list.PreloadList;
import org.lamina.node.preload.list.PreloadListTable;
import org.lamina.node.preload.list.PreloadLists;
import org.lamina.node.settings.Conflict;
import org.lamina.web.console.Confirmation;
import org.lamina.web.console.Notices;
import org.lamina.web.console.PageFormat;
import org.lamina.web.console.User;

/**
 * The tables of {@code preloads.xhtml}, each read once in a request. Their rows move, so an action
 * takes its subject from the request.
 */
@Model
public class PreloadsPage {
  @EJB private PreloadBean preloads;
  @EJB private PreloadLists lists;
  @EJB private PreloadListTable table;
  @Inject private User user;
  @Inject private PageFormat format;
  @Inject private HttpServletRequest request;

  private @Nullable Page<Preload> page;
  private @Nullable List<PreloadList> recent;
  private @Nullable List<ListEntry> errors;

  public List<Preload> getPreloads() {
    return page().items();
  }

  public Pager getPager() {
    return new Pager(number("page"), page().total());
  }

  /** The recent lists; empty while the database is down, so that the preloads still show. */
  public List<PreloadList> getLists() {
    if (recent == null) {
      try {
        recent = table.all();
      } catch (EJBException loggedByTheServer) {
        recent = List.of();
      }
    }
    return recent;
  }

  /** The list whose result is shown. */
  public @Nullable PreloadList getList() {
    int id = number("list");
    return id == 0
        ? null
        : getLists().stream().filter(list -> list.id() == id).findFirst().orElse(null);
  }

  public Pager getErrorPager() {
    PreloadList list = getList();
    return new Pager(number("errors"), list == null ? 0 : list.failed());
  }

  public List<ListEntry> getErrors() {
    if (errors == null) {
      PreloadList list = getList();
      errors =
          list == null ? List.of() : table.errors(list.id(), getErrorPager().offset(), Pager.ROWS);
    }
    return errors;
  }

  /** A parameter of the request; 0 if it is no number. */
  public int number(String name) {
    String text = Objects.requireNonNullElse(request.getParameter(name), "");
    return text.matches("\\d{1,7}") ? Integer.parseInt(text) : 0;
  }

  public void cancel() {
    user.requireOperator();
    UUID title = UUID.fromString(Objects.requireNonNullElse(request.getParameter("title"), ""));
    change(
        () -> {
          Preload preload =
              preloads.get(title).orElseThrow(() -> new Conflict("This preload is gone already."));
          boolean open =
              preload.state() == Preload.State.WAITING || preload.state() == Preload.State.RUNNING;
          if (open) {
            new Confirmation(
                    "Cancel the preload of " + preload.name().shown() + "?",
                    "The "
                        + (100 - format.progress(preload))
                        + "% that are missing will not be fetched. What is on disk stays, and so does a pin.",
                    "Cancel the preload")
                .require();
          }
          preloads.cancel(title);
          Notices.done(
              "The preload of "
                  + preload.name().shown()
                  + (open ? " is cancelled." : " is cleared."));
        });
  }

  public void withdraw() {
    user.requireOperator();
    change(
        () -> {
          PreloadList list = getList();
          if (list == null) {
            throw new Conflict("This list is gone.");
          }
          String name = "list " + list.id() + (list.name().isEmpty() ? "" : ", " + list.name());
          new Confirmation(
                  "Cancel the preloads of " + name + "?",
                  "This withdraws "
                      + PageFormat.count(list.rows() - list.failed(), "order")
                      + ". What is on disk stays, and so do pins, and preloads that another order wants.",
                  "Cancel the preloads")
              .require();
          lists.withdraw(list.id());
          Notices.done("The preloads of " + name + " are cancelled.");
        });
  }

  private void change(Notices.Change change) {
    Notices.attempt(change);
    page = null;
    recent = null;
  }

  private Page<Preload> page() {
    if (page == null) {
      page = preloads.list(new Pager(number("page"), 1 << 30).offset(), Pager.ROWS);
      if (page.items().isEmpty() && page.total() > 0) {
        page = preloads.list(new Pager(number("page"), page.total()).offset(), Pager.ROWS);
      }
    }
    return page;
  }
}
