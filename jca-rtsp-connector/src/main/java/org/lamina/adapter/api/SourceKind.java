package org.lamina.adapter.api;

import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;

/**
 * One kind of source of titles: the URL schemes that name it, and what it can do. Each kind is a
 * line of {@code META-INF/services/org.lamina.adapter.api.SourceKind}.
 */
public interface SourceKind {
  /** Every registered kind. */
  List<SourceKind> ALL =
      ServiceLoader.load(SourceKind.class, SourceKind.class.getClassLoader()).stream()
          .map(ServiceLoader.Provider::get)
          .toList();

  /** What sets a kind of source apart, for the code that plans and counts fills. */
  enum Capability {
    /**
     * The titles are on this node's own disks. A fill costs no link traffic, a title is described
     * again for every viewer, and no other node's title of the same name is the same.
     */
    LOCAL,
    /** The node's own settings name its origin, so no administrator registers its URLs. */
    BUILT_IN,
    /** A fill brings only the layers that were ordered, at any pace that the node chooses. */
    SINGLE_LAYERS
  }

  /** In small letters, such as {@code rtsp}. */
  List<String> schemes();

  Set<Capability> capabilities();

  /** Empty for a URL at which the node finds no titles. */
  static Optional<SourceKind> of(URI url) {
    return ALL.stream().filter(kind -> kind.schemes().contains(url.getScheme())).findFirst();
  }
}
