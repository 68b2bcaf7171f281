package org.lamina.adapter.lookup;

import java.util.List;
import org.lamina.adapter.api.Viewer;
import org.lamina.adapter.api.ViewerCredentials;
import org.lamina.media.title.TitleName;

/**
 * A viewer's request for a title.
 *
 * @param path the name's path with the viewer's tokens
 * @param hops the nodes that the request has passed; none if it is a player's own
 */
public record TitleRequest(
    TitleName name, String path, Viewer viewer, ViewerCredentials credentials, List<String> hops) {}
