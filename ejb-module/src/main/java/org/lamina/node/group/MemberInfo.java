package org.lamina.node.group;

import java.net.URI;
import java.util.Map;

/**
 * What a member publishes about itself.
 *
 * @param url the RTSP address at which the others reach it
 * @param use by origin
 */
public record MemberInfo(String name, URI url, boolean ready, Map<String, LinkUse> use) {}
