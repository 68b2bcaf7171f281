package org.lamina.node.group;

import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.Singleton;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import java.util.Map;
import org.eclipse.microprofile.config.ConfigProvider;

/** The other members. No method takes a lock or waits for the network. */
@Singleton
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class Group {
  /** This member's stable name; empty on a single node. */
  public String self() {
    return ConfigProvider.getConfig().getOptionalValue("lamina.member", String.class).orElse("");
  }

  public Membership membership() {
    return Membership.ALONE;
  }

  /** Has {@link Announced} fired on the other members. Call it after the commit. */
  public void announce(String topic) {}

  public void publishUse(Map<String, Use> byOrigin) {}

  /** By origin, summed over the other live members. */
  public Map<String, Use> othersUse() {
    return Map.of();
  }
}
