package org.lamina.adapter.jca;

import jakarta.resource.spi.ActivationSpec;
import jakarta.resource.spi.InvalidPropertyException;
import jakarta.resource.spi.ResourceAdapter;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.delivery.rtsp.session.MulticastGroups;
import org.lamina.adapter.engine.EngineSettings;
import org.lamina.adapter.engine.TlsPort;

/** Where the engine listens and keeps its files. All are text, so that a bad one is named here. */
public final class RtspActivationSpec implements ActivationSpec {
  /** Stands for a setting that is not made: the container needs some value to substitute. */
  private static final String UNSET = "unset";

  private @Nullable ResourceAdapter adapter;
  private String bind = "";
  private String port = "";
  private String cacheDirectory = "";
  private String tlsPort = UNSET;
  private String certificate = UNSET;
  private String key = UNSET;
  private String trust = UNSET;
  private String multicast = UNSET;
  private String udpOffload = UNSET;

  public String getBind() {
    return bind;
  }

  public void setBind(String bind) {
    this.bind = bind;
  }

  public String getPort() {
    return port;
  }

  public void setPort(String port) {
    this.port = port;
  }

  public String getCacheDirectory() {
    return cacheDirectory;
  }

  public void setCacheDirectory(String cacheDirectory) {
    this.cacheDirectory = cacheDirectory;
  }

  public String getTlsPort() {
    return tlsPort;
  }

  public void setTlsPort(String tlsPort) {
    this.tlsPort = tlsPort;
  }

  public String getCertificate() {
    return certificate;
  }

  public void setCertificate(String certificate) {
    this.certificate = certificate;
  }

  public String getKey() {
    return key;
  }

  public void setKey(String key) {
    this.key = key;
  }

  public String getTrust() {
    return trust;
  }

  public void setTrust(String trust) {
    this.trust = trust;
  }

  public String getMulticast() {
    return multicast;
  }

  public void setMulticast(String multicast) {
    this.multicast = multicast;
  }

  public String getUdpOffload() {
    return udpOffload;
  }

  public void setUdpOffload(String udpOffload) {
    this.udpOffload = udpOffload;
  }

  @Override
  public @Nullable ResourceAdapter getResourceAdapter() {
    return adapter;
  }

  @Override
  public void setResourceAdapter(ResourceAdapter adapter) {
    this.adapter = adapter;
  }

  @Override
  public void validate() throws InvalidPropertyException {
    settings();
  }

  EngineSettings settings() throws InvalidPropertyException {
    var address = new InetSocketAddress(bind, number("port", port));
    if (bind.isBlank() || address.isUnresolved()) {
      throw invalid("bind", "an address of this machine", bind);
    }
    if (!isAbsolutePath(cacheDirectory)) {
      throw invalid("cacheDirectory", "an absolute path", cacheDirectory);
    }
    TlsPort tls =
        isSet(tlsPort)
            ? new TlsPort(
                new InetSocketAddress(bind, number("LAMINA_RTSPS_PORT", tlsPort)),
                file("LAMINA_TLS_CERTIFICATE", certificate),
                file("LAMINA_TLS_KEY", key))
            : null;
    return new EngineSettings(
        address,
        Path.of(cacheDirectory),
        tls,
        isSet(trust) ? file("LAMINA_TLS_TRUST", trust) : null,
        isSet(multicast)
            ? MulticastGroups.parse(multicast)
                .orElseThrow(
                    () ->
                        invalid(
                            "LAMINA_MULTICAST",
                            "a range of IPv4 groups such as 239.255.42.0/24 ttl=4",
                            multicast))
            : null,
        isOn("LAMINA_UDP_OFFLOAD", udpOffload));
  }

  private static boolean isOn(String name, String text) throws InvalidPropertyException {
    if (isSet(text) && !text.matches("true|false")) {
      throw invalid(name, "true or false", text);
    }
    return text.equals("true");
  }

  private static boolean isSet(String value) {
    return !value.isEmpty() && !value.equals(UNSET);
  }

  private static int number(String name, String text) throws InvalidPropertyException {
    int number = text.matches("[0-9]{1,5}") ? Integer.parseInt(text) : 0;
    if (number < 1 || number > 65535) {
      throw invalid(name, "from 1 to 65535", text);
    }
    return number;
  }

  private static Path file(String name, String text) throws InvalidPropertyException {
    if (!isAbsolutePath(text) || !Files.isReadable(Path.of(text))) {
      throw invalid(name, "the absolute path of a readable PEM file", text);
    }
    return Path.of(text);
  }

  private static boolean isAbsolutePath(String text) {
    try {
      return Path.of(text).isAbsolute();
    } catch (InvalidPathException e) {
      return false;
    }
  }

  private static InvalidPropertyException invalid(String name, String rule, String value) {
    return new InvalidPropertyException(name + " must be " + rule + ", not '" + value + "'");
  }
}
