package org.lamina.web.console;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.EJB;
import jakarta.enterprise.inject.Model;
import jakarta.inject.Inject;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.node.pin.SetAsideBean;
import org.lamina.node.planner.snapshot.SetAside;
import org.lamina.node.settings.Conflict;

/** The page of the old versions of pinned titles, and the notes that lead to it. */
@Model
public class SetAsideList {
  private static final int SIZE = 25;

  @EJB private SetAsideBean setAsides;
  @Inject private PageParameters parameters;
  @Inject private User user;
  @Inject private PageFormat format;

  private List<SetAside> all = List.of();

  @PostConstruct
  void read() {
    all = setAsides.list();
  }

  public List<SetAside> getRows() {
    return all.stream().skip((long) (parameters.getPage() - 1) * SIZE).limit(SIZE).toList();
  }

  /** The old versions of the title that the page's address names. */
  public List<SetAside> getOfTitle() {
    return all.stream()
        .filter(edition -> parameters.id().filter(edition.title()::equals).isPresent())
        .toList();
  }

  public @Nullable SetAside getLatest() {
    return all.isEmpty() ? null : all.get(0);
  }

  public int getTotal() {
    return all.size();
  }

  public long getBytes() {
    return all.stream().mapToLong(SetAside::bytes).sum();
  }

  public int getPages() {
    return parameters.pages(all.size(), SIZE);
  }

  /** Goes by the edition that the button names, since the list may have changed under the page. */
  public void delete() {
    user.requireOperator();
    String edition = parameters.text("edition");
    Notices.attempt(
        () -> {
          SetAside old =
              all.stream()
                  .filter(one -> one.edition().toString().equals(edition))
                  .findFirst()
                  .orElseThrow(() -> new Conflict("This version has been deleted already."));
          String size = format.size(old.bytes());
          new Confirmation(
                  "Delete the old version of " + old.name().shown() + "?",
                  size + " leave the disk for good. This may be the only copy.",
                  "Delete")
              .requireFor(edition);
          setAsides.delete(old.edition());
          Notices.done("Deleted " + size + " of " + old.name().shown() + ".");
        });
    read();
  }
}
