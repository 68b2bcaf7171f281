package org.lamina.web.console;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import org.lamina.node.origin.Origin;
import org.lamina.node.origin.OriginContents;
import org.lamina.node.viewing.ViewingBean;
import org.lamina.node.webcache.WebBean;
import org.lamina.node.webcache.store.StoredAmount;

/** The questions before a change that empties the cache of an origin. */
@ApplicationScoped
public class OriginLoss {
  @EJB private OriginContents contents;
  @EJB private ViewingBean open;
  @EJB private WebBean web;
  @Inject private PageFormat format;

  Confirmation ofRemoving(Origin origin) {
    long viewings =
        open.viewings().stream()
            .filter(viewing -> viewing.title().origin().equals(origin.name()))
            .count();
    return new Confirmation(
        "Remove the origin " + origin.name() + "?",
        held(origin, "is deleted too")
            + (viewings == 0 ? "" : " This ends " + PageFormat.count(viewings, "viewing") + "."),
        "Remove");
  }

  Confirmation ofMoving(Origin old, Origin next) {
    return new Confirmation(
        "Give " + old.name() + " the address " + next.upstream().url() + "?",
        "Another server may have other footage. " + held(old, "is set aside, and no longer served"),
        "Change the address");
  }

  private String held(Origin origin, String ofPinned) {
    OriginContents.Sums sums = contents.of(origin.name());
    List<StoredAmount> objects =
        web.list(object -> object.name().origin().equals(origin.name()), 0, Integer.MAX_VALUE)
            .items();
    List<String> held = new ArrayList<>();
    if (sums.titles() > 0 || !origin.hasWebObjects()) {
      held.add(amount(sums.bytes(), sums.titles(), "title"));
    }
    if (origin.hasWebObjects()) {
      long bytes = objects.stream().mapToLong(StoredAmount::bytes).sum();
      held.add(amount(bytes, objects.size(), "web object"));
    }
    return "This empties its cache: "
        + String.join(", and ", held)
        + (sums.pinned() == 0
            ? "."
            : ". What is pinned of that, %s, %s."
                .formatted(PageFormat.count(sums.pinned(), "title"), ofPinned));
  }

  private String amount(long bytes, long count, String noun) {
    return format.size(bytes) + " in " + PageFormat.count(count, noun);
  }
}
