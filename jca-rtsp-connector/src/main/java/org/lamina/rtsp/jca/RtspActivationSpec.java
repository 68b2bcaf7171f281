package org.lamina.rtsp.jca;

import jakarta.resource.spi.ActivationSpec;
import jakarta.resource.spi.InvalidPropertyException;
import jakarta.resource.spi.ResourceAdapter;
import java.net.InetSocketAddress;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.engine.EngineSettings;

/** Where the engine listens and keeps its files. All are text, so that a bad one is named here. */
public final class RtspActivationSpec implements ActivationSpec {
  private @Nullable ResourceAdapter adapter;
  private String bind = "";
  private String port = "";
  private String cacheDirectory = "";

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
    int number = port.matches("[0-9]{1,5}") ? Integer.parseInt(port) : 0;
    if (number < 1 || number > 65535) {
      throw invalid("port", "from 1 to 65535", port);
    }
    var address = new InetSocketAddress(bind, number);
    if (bind.isBlank() || address.isUnresolved()) {
      throw invalid("bind", "an address of this machine", bind);
    }
    if (!isAbsolutePath(cacheDirectory)) {
      throw invalid("cacheDirectory", "an absolute path", cacheDirectory);
    }
    return new EngineSettings(address, Path.of(cacheDirectory));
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
