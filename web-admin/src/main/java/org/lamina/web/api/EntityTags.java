package org.lamina.web.api;

import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.ext.Provider;

/** Sends the ETag that {@link Preconditions} has found. */
@Provider
public class EntityTags implements ContainerResponseFilter {
  /** The request's attribute that holds it. */
  static final String TAG = EntityTags.class.getName();

  @Override
  public void filter(ContainerRequestContext request, ContainerResponseContext response) {
    if (response.getStatus() < 300 && request.getProperty(TAG) instanceof String tag) {
      response.getHeaders().putSingle(HttpHeaders.ETAG, tag);
    }
  }
}
