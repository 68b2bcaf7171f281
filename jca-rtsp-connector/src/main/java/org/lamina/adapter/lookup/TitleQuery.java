package org.lamina.adapter.lookup;

import org.lamina.adapter.api.Lookup;
import org.lamina.adapter.api.Upstream;
import org.lamina.media.title.TitleName;

/**
 * What an origin is asked about a title. Equal queries share one answer.
 *
 * @param path the name's path with a viewer's tokens
 */
record TitleQuery(TitleName name, String path, Lookup.Ask ask) {
  Upstream upstream() {
    return ask.upstream();
  }
}
