package org.lamina.node.startup;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.ejb.DependsOn;
import jakarta.ejb.EJB;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import org.lamina.node.group.Group;

/** Has the group list this member from when its cache is open until before its viewings end. */
@Singleton
@Startup
@DependsOn("InflowShutdown")
@TransactionManagement(TransactionManagementType.BEAN)
public class GroupEnrolment {
  @EJB private Group group;

  @PostConstruct
  void enlist() {
    group.serving(true);
  }

  @PreDestroy
  void withdraw() {
    group.serving(false);
  }
}
