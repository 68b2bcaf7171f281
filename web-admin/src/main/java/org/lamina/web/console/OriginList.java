package org.lamina.web.console;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Named;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lamina.node.access.AccessRules;
import org.lamina.node.diagnosis.OriginState;
import org.lamina.node.diagnosis.OriginStates;
import org.lamina.node.origin.Origins;

/** The page of origins. */
@Named
@RequestScoped
public class OriginList {
  @EJB private Origins origins;
  @EJB private AccessRules rules;
  @EJB private OriginStates states;

  private @Nullable Map<String, OriginState> found;

  public OriginState state(String origin) {
    if (found == null) {
      found = states.of(origins.list());
    }
    return found.getOrDefault(origin, OriginState.UNKNOWN);
  }

  public String url(String origin) {
    return origins.find(origin).map(known -> known.upstream().url().toString()).orElse("");
  }

  public boolean open(String origin) {
    return rules.isOpen(origin);
  }
}
