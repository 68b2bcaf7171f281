package org.lamina.lab.scale;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.lamina.adapter.store.SegmentFolder;
import org.lamina.lab.rig.NodeDatabase;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.block.SegmentId;
import org.lamina.media.frame.Frame;
import org.lamina.media.layering.Layering;
import org.lamina.media.segment.Segment;
import org.lamina.media.segment.SegmentFormat;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;

/**
 * Adds long titles to the files and tables of a node, which takes them in at its next start. Each
 * repeats the second block of the node's one real title, and lacks its own first block.
 */
final class TitleCopies {
  static final int LAYERS = 4;

  private static final int BLOCKS_AN_HOUR = 1800;
  private static final long BLOCK_TICKS = 180_000;
  private static final String TITLE =
      """
      insert into title (id, origin, path, edition, media, duration_micros)
      select title_id(origin, ?), origin, ?, ?, media, ? from title where edition = ?""";
  private static final String BLOCKS =
      """
      insert into block (title_id, number, start_micros, start_print, end_micros, end_print, last, layer_bytes, held_layers)
      select copy.id, n, start_micros + (n - 1) * 2000000, start_print, start_micros + n * 2000000, start_print,
             false, layer_bytes, held_layers
      from title copy, generate_series(1, ?::bigint) n, block join title on title.id = title_id
      where copy.edition = ? and title.edition = ? and number = 1""";

  private final Path home;
  private final SegmentFolder folder;
  private final UUID original;
  private final List<Segment> model = new ArrayList<>();

  TitleCopies(Path home) throws IOException {
    this.home = home;
    folder = new SegmentFolder(home.resolve("cache"));
    original =
        UUID.fromString(
            NodeDatabase.numbers(home, "select edition, 0 from title").keySet().iterator().next());
    for (int layer = 0; layer < LAYERS; layer++) {
      model.add(folder.read(new SegmentId(new BlockId(original, 1), layer)));
    }
  }

  /** Returns the number of its segments. */
  int add(String path, int hours) throws IOException {
    int blocks = hours * BLOCKS_AN_HOUR;
    UUID edition = UUID.randomUUID();
    Files.createDirectories(
        requireNonNull(folder.path(new SegmentId(new BlockId(edition, 1), 0)).getParent()));
    for (int number = 1; number <= blocks; number++) {
      for (Segment segment : model) {
        write(segment, new BlockId(edition, number));
      }
    }
    try (Connection database = NodeDatabase.connect(home)) {
      execute(database, TITLE, path, path, edition, SlotGrid.length(blocks + 1).micros(), original);
      execute(database, BLOCKS, blocks, edition, original);
    } catch (SQLException e) {
      throw new IOException("cannot add a title: " + e.getMessage(), e);
    }
    return LAYERS * blocks;
  }

  private void write(Segment segment, BlockId id) throws IOException {
    int later = id.number() - 1;
    Landmark key = segment.block().start();
    MediaTime start = key.time().plus(SlotGrid.length(later));
    var block =
        new Block(
            id,
            new Landmark(start, key.fingerprint()),
            new Landmark(start.plus(SlotGrid.STEP), key.fingerprint()),
            false,
            segment.block().layerBytes());
    List<Layering.Entry> entries =
        segment.entries().stream()
            .map(entry -> new Layering.Entry(entry.ordinal(), shifted(entry.frame(), later)))
            .toList();
    Path path = folder.path(block.segment(segment.layer()));
    try (SeekableByteChannel file = Files.newByteChannel(path, CREATE, TRUNCATE_EXISTING, WRITE)) {
      SegmentFormat.write(block, segment.layer(), entries, file);
    }
  }

  private static Frame shifted(Frame frame, int blocks) {
    return new Frame(
        frame.track(),
        frame.ticks() + blocks * BLOCK_TICKS,
        frame.time() + SlotGrid.length(blocks).micros(),
        frame.role(),
        frame.fingerprint(),
        frame.data(),
        frame.offset(),
        frame.length());
  }

  private static void execute(Connection database, String sql, Object... values)
      throws SQLException {
    try (PreparedStatement statement = database.prepareStatement(sql)) {
      for (int i = 0; i < values.length; i++) {
        statement.setObject(i + 1, values[i]);
      }
      statement.executeUpdate();
    }
  }
}
