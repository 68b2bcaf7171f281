package org.lamina.web.console;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Named;
import org.lamina.node.access.AccessRules;
import org.lamina.node.origin.Origins;

/** The page of origins. */
@Named
@RequestScoped
public class OriginList {
  @EJB private Origins origins;
  @EJB private AccessRules rules;

  public String url(String origin) {
    return origins.find(origin).map(known -> known.upstream().url().toString()).orElse("");
  }

  public boolean open(String origin) {
    return rules.isOpen(origin);
  }
}
