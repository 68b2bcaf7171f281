package org.lamina.container;

import java.io.IOException;
import org.jboss.arquillian.container.spi.event.SetupContainer;
import org.jboss.arquillian.core.api.annotation.Observes;
import org.jboss.arquillian.core.spi.EventContext;
import org.jboss.arquillian.core.spi.LoadableExtension;
import org.lamina.e2e.Api;
import org.lamina.e2e.Node;

/** Points Arquillian's remote adapter at a node's Payara, from which the EAR has been removed. */
public final class LaunchedPayara implements LoadableExtension {

  @Override
  public void register(ExtensionBuilder builder) {
    builder.observer(LaunchedPayara.class);
  }

  /** The node ends with the test JVM. */
  public void start(@Observes EventContext<SetupContainer> setup)
      throws IOException, InterruptedException {
    Api payara = new Node().start().payara();
    Api.Answer removal = payara.send("POST", "/__asadmin/undeploy?DEFAULT=lamina", "");
    if (!removal.body().contains("SUCCESS")) {
      throw new IOException("cannot undeploy the EAR: " + removal);
    }
    setup
        .getEvent()
        .getContainer()
        .getContainerConfiguration()
        .overrideProperty("adminHost", "127.0.0.1")
        .overrideProperty("adminPort", Integer.toString(payara.port()))
        .overrideProperty("adminUser", "admin")
        .overrideProperty("adminPassword", payara.password());
    setup.proceed();
  }
}
