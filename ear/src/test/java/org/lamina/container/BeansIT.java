package org.lamina.container;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import jakarta.annotation.Resource;
import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.container.test.api.Testable;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.asset.EmptyAsset;
import org.jboss.shrinkwrap.api.spec.EnterpriseArchive;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.lamina.adapter.api.Dialect;
import org.lamina.adapter.api.RtspConnection;
import org.lamina.adapter.api.RtspConnectionFactory;
import org.lamina.adapter.api.Upstream;
import org.lamina.media.block.BlockId;
import org.lamina.media.block.SegmentId;
import org.lamina.node.origin.Origin;
import org.lamina.node.origin.OriginRow;
import org.lamina.node.origin.OriginSettings;
import org.lamina.node.origin.OriginTable;
import org.lamina.node.origin.OriginUrl;
import org.lamina.node.origin.Origins;

/** Runs inside the real EAR. Each class costs a deployment, so in-container tests gather here. */
@ExtendWith(ArquillianExtension.class)
@Dependent
public class BeansIT {
  @Resource(lookup = "java:app/lamina/rtsp")
  private RtspConnectionFactory adapter;

  @Inject private Origins origins;
  @Inject private OriginTable originTable;

  @Deployment
  public static EnterpriseArchive lamina() {
    var ear =
        ShrinkWrap.createFromZipFile(
            EnterpriseArchive.class, new File(System.getProperty("lamina.dist"), "lamina.ear"));
    // The tests take the place of the console, whose login would hold for the test runner too.
    String war = "web-admin.war";
    ear.delete(war);
    return ear.addAsModule(
        Testable.archiveToTest(
            ShrinkWrap.create(WebArchive.class, war)
                .addClass(BeansIT.class)
                .addAsWebInfResource(EmptyAsset.INSTANCE, "beans.xml")));
  }

  @Test
  public void anOutboundConnectionReachesTheEngine() throws Exception {
    var absent = new SegmentId(new BlockId(UUID.randomUUID(), 0), 0);
    RtspConnection connection = adapter.getConnection();
    try (connection) {
      assertEquals(Map.of(), connection.inventory());
      assertThrows(IOException.class, () -> connection.inspect(absent));
    }
    assertThrows(IllegalStateException.class, connection::deliveries);
  }

  @Test
  public void thePoolServesManyAtOnceAndTakesConnectionsBack() throws Exception {
    // More in all than the pool may hold.
    for (int round = 0; round < 20; round++) {
      List<RtspConnection> open = new ArrayList<>();
      while (open.size() < 64) {
        open.add(adapter.getConnection());
      }
      for (RtspConnection connection : open) {
        assertEquals(Map.of(), connection.deliveries());
        connection.close();
      }
    }
  }

  @Test
  public void anOriginReachesItsTableAndLeavesIt() {
    var upstream =
        new Upstream(
            URI.create("rtsp://127.0.0.1:9/videos"),
            new Upstream.Credentials("reader", "it's \"ünïcode\""),
            Upstream.Transport.UDP,
            Dialect.PLAIN);

    origins.put(
        new Origin(
            "archive",
            new OriginUrl(upstream.url(), upstream.credentials()),
            OriginSettings.of(Map.of("transport", "udp", "maxSessions", 3))));
    assertEquals(List.of(upstream), stored("archive"));

    assertTrue(origins.remove("archive"));
    assertEquals(List.of(), stored("archive"));
  }

  private List<Upstream> stored(String name) {
    return originTable.load().stream()
        .filter(row -> row.name().equals(name))
        .map(OriginRow::upstream)
        .toList();
  }
}
