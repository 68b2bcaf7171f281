package org.lamina.node.preload.list;

import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.lamina.node.origin.Origins;

/** Takes and withdraws lists. Neither waits for an origin: the {@link ListWorker} does that. */
@Stateless
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class PreloadLists {
  @EJB private Origins origins;
  @EJB private PreloadListTable table;
  @EJB private ListWorker worker;

  /**
   * Records a list with the errors that can be seen in it, and has its good rows ordered.
   *
   * @param name its file's, or empty
   * @throws org.lamina.node.settings.InvalidSetting if it cannot be used at all
   */
  public PreloadList take(String name, ListText text, RowDefaults defaults) {
    ListReader.Reading reading = ListReader.read(text, new RowTitles(urls()), defaults);
    PreloadList list = table.add(name, reading.notes(), reading.entries());
    worker.wake();
    return list;
  }

  /** Drops the waiting rows and has the others' preloads cancelled; false if it is no list. */
  public boolean withdraw(long id) {
    boolean known = table.withdraw(id);
    worker.wake();
    return known;
  }

  /** The names of the origins, and of the library. */
  public List<String> origins() {
    return List.copyOf(urls().keySet());
  }

  private Map<String, URI> urls() {
    Map<String, URI> urls = new TreeMap<>();
    Stream.concat(origins.list().stream(), origins.serving("library").stream())
        .forEach(origin -> urls.put(origin.name(), origin.upstream().url()));
    return urls;
  }
}
