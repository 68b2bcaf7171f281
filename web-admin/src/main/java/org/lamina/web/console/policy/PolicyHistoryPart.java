package org.lamina.web.console.policy;

import jakarta.ejb.EJB;
import jakarta.ejb.EJBException;
import jakarta.enterprise.inject.Model;
import jakarta.inject.Inject;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.node.planner.snapshot.Page;
import org.lamina.node.policy.PolicyChange;
import org.lamina.node.policy.PolicyHistory;

/** One page of the policy's history, read once in a request. */
@Model
public class PolicyHistoryPart {
  static final int PAGE = 10;

  @EJB private PolicyHistory history;
  @Inject private RollBack rollBack;

  private @Nullable Page<PolicyChange> page;
  private boolean unreadable;

  public List<PolicyChange> getChanges() {
    return page().items();
  }

  public boolean isOlderLeft() {
    return rollBack.getOffset() + PAGE < page().total();
  }

  /** Whether the database has failed. The rest of the page does not need it. */
  public boolean isUnreadable() {
    return page().items().isEmpty() && unreadable;
  }

  public List<PolicyDifference> differences(PolicyChange change) {
    return PolicyDifference.of(change.fields());
  }

  /** Drops what was read, after an action that has changed the history or its page. */
  public void forget() {
    page = null;
  }

  private Page<PolicyChange> page() {
    if (page == null) {
      try {
        page = history.page(rollBack.getOffset(), PAGE);
      } catch (EJBException loggedByTheServer) {
        unreadable = true;
        page = new Page<>(List.of(), 0);
      }
    }
    return page;
  }
}
