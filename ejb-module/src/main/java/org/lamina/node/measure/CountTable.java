package org.lamina.node.measure;

import static java.util.Map.entry;
import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lamina.node.count.Count;

/**
 * The shape of a table of counts, and its SQL.
 *
 * @param key the columns of its primary key, but for {@code member}
 * @param labels those that follow from the key
 */
record CountTable(String name, List<String> key, List<String> labels, Map<Count, String> columns) {
  static final CountTable TRAFFIC =
      new CountTable(
          "traffic",
          List.of("day", "origin"),
          List.of(),
          Map.of(
              Count.DELIVERED,
              "delivered_bytes",
              Count.CACHED,
              "cached_bytes",
              Count.PEER_DELIVERED,
              "peer_delivered_bytes",
              Count.LIBRARY_DELIVERED,
              "library_bytes",
              Count.FROM_ORIGIN,
              "origin_bytes",
              Count.FROM_PEERS,
              "peer_bytes",
              Count.WEB_DELIVERED,
              "web_delivered_bytes",
              Count.WEB_CACHED,
              "web_cached_bytes",
              Count.WEB_FROM_ORIGIN,
              "web_origin_bytes"));
  static final CountTable PEER_TRAFFIC =
      new CountTable(
          "peer_traffic",
          List.of("day", "peer"),
          List.of(),
          Map.of(Count.SENT, "sent_bytes", Count.RECEIVED, "received_bytes"));
  static final CountTable EVICTION =
      new CountTable(
          "eviction",
          List.of("hour", "title_id", "cause"),
          List.of("origin", "path"),
          Map.of(Count.SEGMENTS, "segments", Count.BYTES, "bytes"));
  static final CountTable SAMPLE =
      new CountTable(
          "sample",
          List.of("minute"),
          List.of(),
          Map.ofEntries(
              entry(Count.DELIVERED, "delivered_bytes"),
              entry(Count.CACHED, "cached_bytes"),
              entry(Count.LIBRARY_DELIVERED, "library_bytes"),
              entry(Count.FROM_ORIGIN, "origin_bytes"),
              entry(Count.FROM_PEERS, "peer_bytes"),
              entry(Count.VIEWINGS, "viewings"),
              entry(Count.STARTUPS, "startups"),
              entry(Count.STARTUP_MICROS, "startup_micros"),
              entry(Count.FREEZES, "freezes"),
              entry(Count.FROZEN_MICROS, "frozen_micros"),
              entry(Count.VIEWERS, "viewers"),
              entry(Count.DISK_BYTES, "disk_bytes")));

  CountTable {
    columns = new EnumMap<>(columns); // for a fixed order
  }

  /**
   * The table with the same counts by quarters of an hour. The quarter is the last column of its
   * key.
   */
  CountTable byQuarter() {
    return new CountTable(
        name + "_quarter",
        Stream.concat(key.stream(), Stream.of("quarter")).toList(),
        labels,
        columns);
  }

  /** Its parameters are the key, the labels, the member and the columns. */
  String upsert() {
    List<String> all =
        Stream.of(key, labels, List.of("member"), columns.values())
            .flatMap(Collection::stream)
            .toList();
    return "insert into %s as t (%s) values (%s) on conflict (%s, member) do update set %s"
        .formatted(
            name,
            String.join(", ", all),
            IntStream.rangeClosed(1, all.size()).mapToObj(i -> "?" + i).collect(joining(", ")),
            String.join(", ", key),
            each("# = t.# + excluded.#", "# = greatest(t.#, excluded.#)"));
  }

  /**
   * Takes a start and a step in seconds, and gives each step's number and columns. A level is the
   * sum of each member's highest.
   */
  static String samplesByStep() {
    return """
        select step, %s
        from (select floor(date_part('epoch', minute - cast(?1 as timestamptz)) / ?2) as step, %s
              from sample where minute >= ?1 group by 1, member) members
        group by step
        """
        .formatted(SAMPLE.each("sum(#)", "sum(#)"), SAMPLE.each("sum(#) as #", "max(#) as #"));
  }

  /** For each column the pattern of a flow or of a level, with the column's name in place of #. */
  private String each(String flow, String level) {
    return columns.entrySet().stream()
        .map(column -> (column.getKey().isLevel() ? level : flow).replace("#", column.getValue()))
        .collect(joining(", "));
  }
}
