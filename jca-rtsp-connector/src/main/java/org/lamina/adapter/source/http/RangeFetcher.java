package org.lamina.adapter.source.http;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lamina.adapter.source.file.RefusedRead;
import org.lamina.adapter.store.SparseBytes;
import org.lamina.media.file.MediaFile.Range;

/** Fetches ranges of one version of a file, in as few requests as are worth their cost. */
final class RangeFetcher {
  /** The boundary and the headers of one part of a response, as nginx and Apache write them. */
  private static final int PART_BYTES = 110;

  /** The heads of a signed request and of its response. */
  private static final int REQUEST_BYTES = 1200;

  /** Apache takes 200, and nginx reads 8 kB of a header. Some servers are set to take fewer. */
  private static final List<Integer> RANGES_TO_TRY = List.of(100, 8);

  private final FileAddress address;
  private final FileVersion version;
  private final SparseBytes whole;
  private final WebServer server;

  /**
   * @param whole takes the file if the server answers a range with all of it
   */
  RangeFetcher(FileAddress address, FileVersion version, SparseBytes whole) {
    this.address = address;
    this.version = version;
    this.whole = whole;
    server = address.session().server();
  }

  /** The bytes that one more range costs, and so the longest gap that is worth fetching. */
  int rangeCost() throws IOException {
    return !version.isReadByRange()
        ? Integer.MAX_VALUE
        : rangesPerRequest() > 1 ? PART_BYTES : REQUEST_BYTES;
  }

  /** How many ranges a request may have. It tries HEAD, since a GET could bring the whole file. */
  int tryRanges() throws IOException {
    int most = 1;
    for (int count : RANGES_TO_TRY) {
      most = most == 1 && !server.isBucket() && takes(count) ? count : most;
    }
    return most;
  }

  private int rangesPerRequest() throws IOException {
    if (server.rangesPerRequest() == 0) {
      server.takes(tryRanges());
    }
    return server.rangesPerRequest();
  }

  /** A server may send less than it is asked for, so the caller looks at what has come. */
  void fetch(List<Range> ranges, SparseBytes into) throws IOException {
    List<Range> joined = joined(ranges, PART_BYTES);
    if (!version.isReadByRange()) {
      request(List.of(), into);
      return;
    }
    // Two requests side by side take no longer than one, and spare the trial.
    int perRequest = joined.size() <= 2 && server.rangesPerRequest() == 0 ? 1 : rangesPerRequest();
    List<Range> asked = perRequest > 1 ? joined : joined(joined, REQUEST_BYTES);
    List<WebServer.Request> requests = new ArrayList<>();
    for (int from = 0; from < asked.size(); from += perRequest) {
      List<Range> some = asked.subList(from, Math.min(asked.size(), from + perRequest));
      requests.add(() -> request(some, into));
    }
    address.session().runAll(requests);
  }

  /** In order, and with those as one that are at most a gap apart. */
  static List<Range> joined(List<Range> ranges, int gap) {
    List<Range> joined = new ArrayList<>();
    for (Range next : ranges.stream().sorted(Comparator.comparingLong(Range::offset)).toList()) {
      Range last = joined.isEmpty() ? null : joined.get(joined.size() - 1);
      if (last != null && next.offset() - last.end() <= gap) {
        long end = Math.max(last.end(), next.end());
        joined.set(joined.size() - 1, new Range(last.offset(), end - last.offset()));
      } else {
        joined.add(next);
      }
    }
    return joined;
  }

  private boolean takes(int count) throws IOException {
    long step = Math.max(1, version.size() / count);
    List<Range> ranges = IntStream.range(0, count).mapToObj(i -> new Range(i * step, 1)).toList();
    try (FileResponse response = address.send("HEAD", headers(ranges))) {
      if (response.status() == 412 || response.status() == 429 || response.status() == 503) {
        throw HttpFailures.of("HEAD", response.status());
      }
      return response.status() == 206 && response.isMultipart();
    }
  }

  private void request(List<Range> ranges, SparseBytes into) throws IOException {
    if (whole.bytes() == version.size()) {
      return;
    }
    if (!version.isIdentified()) {
      throw RefusedRead.changed();
    }
    try (FileResponse response = address.send("GET", headers(ranges))) {
      int status = response.status();
      if ((status == 200 || status == 206) && !version.isIn(response)) {
        throw RefusedRead.changed();
      }
      if (ranges.size() > 1 && Set.of(200, 400, 413, 416, 431, 501).contains(status)) {
        server.takes(1);
      } else if (status != 200 && (status != 206 || ranges.isEmpty())) {
        throw status == 416 ? RefusedRead.changed() : HttpFailures.of("GET", status);
      } else if (response.isCompressed()) {
        throw HttpFailures.failed("the origin has begun to compress the file");
      } else if (status == 200) {
        download(response);
      } else {
        read(response, ranges, into);
      }
    }
  }

  /** A server may join the ranges, or round them out to its own blocks. */
  private void read(FileResponse response, List<Range> asked, SparseBytes into) throws IOException {
    var content = new PartialContent(response.body(), version.size(), into::put);
    if (response.isMultipart()) {
      content.readMultiple(response.header("Content-Type"));
      return;
    }
    content.readSingle(response.header("Content-Range"));
    if (asked.size() > 1) {
      // It has sent only one of them, or all that lies between them too.
      server.takes(1);
    }
  }

  /** Of requests side by side, one takes the file, and the others find it there. */
  private synchronized void download(FileResponse response) throws IOException {
    if (response.contentLength() >= 0 && response.contentLength() != version.size()) {
      throw RefusedRead.changed();
    }
    if (whole.bytes() < version.size()) {
      FileFinder.download(response, whole::put);
    }
  }

  private Map<String, String> headers(List<Range> ranges) {
    Map<String, String> headers = new HashMap<>(version.conditions());
    if (!ranges.isEmpty()) {
      headers.put(
          "Range",
          ranges.stream()
              .map(range -> range.offset() + "-" + (range.end() - 1))
              .collect(Collectors.joining(",", "bytes=", "")));
    }
    return headers;
  }
}
