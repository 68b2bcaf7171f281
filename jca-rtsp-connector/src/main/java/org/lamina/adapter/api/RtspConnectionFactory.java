package org.lamina.adapter.api;

import jakarta.resource.Referenceable;
import jakarta.resource.ResourceException;
import java.io.Serializable;

/** The adapter's outbound side, as beans look it up. */
public interface RtspConnectionFactory extends Serializable, Referenceable {
  RtspConnection getConnection() throws ResourceException;
}
