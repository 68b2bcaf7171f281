package org.lamina.node.diagnosis;

import jakarta.annotation.Resource;
import jakarta.ejb.EJBException;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.resource.ResourceException;
import java.io.IOException;
import java.net.UnknownHostException;
import java.time.Clock;
import java.util.regex.Pattern;
import org.lamina.node.origin.Origin;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.node.view.Diagnosis;
import org.lamina.node.web.fetch.WebClient;
import org.lamina.rtsp.api.Refusal;
import org.lamina.rtsp.api.RtspConnection;
import org.lamina.rtsp.api.RtspConnectionFactory;
import org.lamina.rtsp.api.Upstream;

/** Asks an origin one question, as a viewing would, and stores nothing. */
@Stateless
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class OriginTester {
  private static final Pattern PATH = Pattern.compile("[!-~&&[^#]]{0,2048}");

  @Resource(lookup = "java:app/lamina/rtsp")
  private RtspConnectionFactory connections;

  /** With an empty path it can only find out whether the server answers. */
  public Diagnosis test(Origin origin, String path) {
    if (!PATH.matcher(path).matches()) {
      throw new InvalidSetting(
          "path must be spelt as in an address, in ASCII with no space or #; write a space as %20");
    }
    String below = path.replaceFirst("^/", "");
    return origin.isWeb() ? overHttp(origin.upstream(), below) : overRtsp(origin.upstream(), below);
  }

  private Diagnosis overRtsp(Upstream upstream, String path) {
    try (RtspConnection adapter = connections.getConnection()) {
      return Findings.described(adapter.describe(upstream, path));
    } catch (Refusal refusal) {
      return Findings.refused(String.valueOf(refusal.getMessage()), path.isEmpty());
    } catch (ResourceException failure) {
      throw new EJBException(failure);
    }
  }

  private static Diagnosis overHttp(Upstream upstream, String path) {
    try (WebClient client = new WebClient(Clock.systemUTC())) {
      int status = client.status(upstream, path);
      return status < 400
          ? new Diagnosis(true, "The server answers with status " + status + ".", "")
          : Findings.refused("the origin answered HEAD with " + status, path.isEmpty());
    } catch (UnknownHostException unknown) {
      return Findings.refused("the origin's host name is unknown", false);
    } catch (IOException failure) {
      return Findings.refused("cannot connect to the origin: " + failure.getMessage(), false);
    }
  }
}
