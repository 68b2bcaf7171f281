package org.lamina.web.security;

import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.annotation.WebListener;
import org.eclipse.microprofile.config.ConfigProvider;

/** Names the cookie after the node: a browser shares cookies between the ports of one host. */
@WebListener
public class SessionCookie implements ServletContextListener {
  @Override
  public void contextInitialized(ServletContextEvent event) {
    int port = ConfigProvider.getConfig().getValue("lamina.rtsp.port", Integer.class);
    event.getServletContext().getSessionCookieConfig().setName("lamina-" + port);
  }
}
