package org.lamina.container;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jboss.arquillian.container.test.api.Testable;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.asset.StringAsset;
import org.jboss.shrinkwrap.api.spec.EnterpriseArchive;
import org.jboss.shrinkwrap.api.spec.WebArchive;

/**
 * A copy of the real EAR with a test class in it, and Arquillian's servlet open without a login.
 */
final class TestArchive {
  private static final String WEB_XML = "WEB-INF/web.xml";
  private static final String OPEN = "<url-pattern>/health/*</url-pattern>";
  private static final String RUNNER = "<url-pattern>/ArquillianServletRunnerEE9</url-pattern>";

  private TestArchive() {}

  static EnterpriseArchive with(Class<?> test) {
    var ear =
        ShrinkWrap.createFromZipFile(
            EnterpriseArchive.class, new File(System.getProperty("lamina.dist"), "lamina.ear"));
    WebArchive war =
        ear.getAsType(WebArchive.class, "web-admin.war").addClasses(test, TableChecks.class);
    try (var in = war.delete(WEB_XML).getAsset().openStream()) {
      String descriptor = new String(in.readAllBytes(), UTF_8);
      war.add(new StringAsset(descriptor.replace(OPEN, OPEN + RUNNER)), WEB_XML);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Testable.archiveToTest(war);
    return ear;
  }
}
