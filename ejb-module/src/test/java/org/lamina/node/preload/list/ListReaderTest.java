package org.lamina.node.preload.list;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.node.settings.InvalidSetting;

class ListReaderTest {
  private static final RowDefaults NO_DEFAULTS = new RowDefaults("", false, false);
  private static final RowTitles NAMES =
      new RowTitles(
          Map.of(
              "videos", URI.create("rtsp://recorder.example:554/vod"),
              "east", URI.create("rtsp://twin.example"),
              "west", URI.create("rtsp://twin.example")));
  private static final String A = "videos/a.mp4 1.5 off-peak pin";
  private static final String B = "videos/%C3%9Cbung,2.mp4";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "origin,path,seconds,when,pin\nvideos,a.mp4,1.5,off-peak,true\nvideos,\"Übung,2.mp4\",,,",
        "Autumn term;;;;\r\n;;;;\r\nPIN;When;Path;Origin;Seconds\r\nWAHR;Off peak;a.mp4;videos;1,5"
            + "\r\n;;;;\r\nFALSCH;now;Übung,2.mp4;Videos;\r\n;;;;\r\n",
        "sep=|\rvideos|a.mp4|1,5|off-peak|yes\rvideos|Übung,2.mp4",
        "videos\t/a.mp4\t1,5\toffpeak\tx\n\t\t\n\u00a0videos \tÜbung,2.mp4\t\t\t",
        "Autumn term\n\nvideos/a.mp4;1,5;off-peak;1\nvideos/Übung,2.mp4;;;",
        "videos/a.mp4,1.5,off-peak,yes\nrtsp://node:8554/videos/Übung,2.mp4",
        "\"Address\",\"Note\",\"Seconds\",\"When\",\"Pin\"\n"
            + "RTSP://me:secret@Recorder.example/vod/a.mp4,\"two\nlines, \"\"quoted\"\"\",\"1,5\",off-peak,y\n"
            + "\ufeffaddress,note,seconds,when,pin\n\"videos/Übung,2.mp4\"",
      })
  void everySpellingIsTheSameList(String text) {
    assertThat(read(text)).containsExactly(A, B);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-8, false",
    "UTF-16LE, true",
    "UTF-16LE, false",
    "UTF-16BE, true",
    "UTF-16BE, false",
    "UTF-32LE, true",
    "windows-1252, false"
  })
  void everyEncodingIsTheSameText(String charset, boolean marked) {
    String text = (marked ? "\ufeff" : "") + "path\r\nvideos/Übung–€.mp4\r\n";
    ListText decoded = ListText.decode(text.getBytes(Charset.forName(charset)), null);
    ListReader.Reading reading = ListReader.read(decoded, NAMES, NO_DEFAULTS);
    assertThat(words(reading.entries())).containsExactly("videos/%C3%9Cbung%E2%80%93%E2%82%AC.mp4");
    assertThat(reading.notes()).hasSize(charset.equals("windows-1252") ? 1 : 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "windows-1252"})
  void oneUmlautAmongEnglishNamesIsReadRightly(String charset) {
    String text =
        "videos/the lecture of the day in the hall.mp4\n".repeat(400) + "videos/Grüße €.mp4";
    assertThat(ListText.decode(text.getBytes(Charset.forName(charset)), null).text())
        .isEqualTo(text);
  }

  @Test
  void aStrayByteSpoilsOnlyItsRow() {
    byte[] file = "videos/Übung.mp4\nvideos/a_".getBytes(UTF_8);
    file[file.length - 1] = (byte) 0xe9;
    assertThat(read(ListText.decode(file, null).text()))
        .containsExactly(
            "videos/%C3%9Cbung.mp4",
            "2: the path has a line break, or a character that cannot be read");
  }

  @Test
  void aDeclaredCharsetCounts() {
    Charset cyrillic = Charset.forName("windows-1251");
    assertThat(ListText.decode("урок".getBytes(cyrillic), cyrillic).text()).isEqualTo("урок");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      value = {
        "videos/a.mp4?at=1,2;3 > videos/a.mp4?at=1,2;3",
        "videos/a.mp4?at=1,2 > videos/a.mp4?at=1,2",
        "videos/my talk.mp4;;; > videos/my%20talk.mp4",
        "videos/one, two.mp4 > videos/one,%20two.mp4",
        "videos;a.mp4;9,05E+01 > videos/a.mp4 90.5",
        "videos;a.mp4;0:01:30 > videos/a.mp4 90",
        "videos;a.mp4;1.234,5 > videos/a.mp4 1234.5",
        "videos;a.mp4;1 200 > videos/a.mp4 1200",
        "videos,a.mp4,1.250 > videos/a.mp4 1.25",
        "west,rtsp://twin.example/a.mp4 > west/a.mp4",
        "videos;a.mp4;1.200 > 1: seconds \"1.200\" may have thousands or decimals",
        "videos;a.mp4;1:30 > 1: seconds must be a number",
        "videos;a.mp4;0 > 1: seconds must be at least 0.1",
        "videos;a.mp4;;soon > 1: when must be now or off-peak",
        "videos;a.mp4;;;perhaps > 1: pin must be yes or no",
        "videos,a.mp4,1,5,now,no > 1: the row has 6 cells for 5 columns",
        "films,a.mp4 > 1: no video origin is named \"films\"",
        "films/a.mp4 > 1: no video origin is named \"films\"",
        "a.mp4 > 1: \"a.mp4\" is not a title",
        "http://node/videos/a.mp4 > 1: an address must be like",
        "rtsp://twin.example/a.mp4 > 1: the address fits the origins east and west",
        "rtsp://recorder.example/vodka/a.mp4 > 1: the address is not like",
      })
  void aRowIsReadOrItsFaultNamed(String row, String expected) {
    List<String> read = read(row);
    assertThat(read).hasSize(1);
    assertThat(
            expected.startsWith("1:") ? read.get(0).substring(0, expected.length()) : read.get(0))
        .isEqualTo(expected);
  }

  @Test
  void badRowsKeepTheirNumbersAndSpoilNoOther() {
    assertThat(
            read(
                "path\n\n\"videos/open.mp4\nvideos/a.mp4\n\"videos/b.mp4\"\nvideos/a.mp4\nvideos/\0x"))
        .containsExactly(
            "3: the row has a quote that is not closed, or text after one",
            "videos/a.mp4",
            "videos/b.mp4",
            "6: row 4 has this title already",
            "7: the path has a line break, or a character that cannot be read");
  }

  @Test
  void whatIsPassedOverIsNamed() {
    var text = new ListText("Term\npath,secnds\nvideos/a.mp4,5");
    assertThat(ListReader.read(text, NAMES, NO_DEFAULTS).notes())
        .satisfiesExactly(
            note -> assertThat(note).endsWith("row 1."),
            note -> assertThat(note).endsWith("column \"secnds\"."));
  }

  @Test
  void defaultsHoldWhereARowSaysNothing() {
    var text = new ListText("path;origin;when;pin\ntalks/a.mp4\nb.mp4;east;now;no");
    assertThat(words(ListReader.read(text, NAMES, new RowDefaults("videos", true, true)).entries()))
        .containsExactly("videos/talks/a.mp4 off-peak pin", "east/b.mp4");
  }

  @Test
  void noErrorRepeatsAPassword() {
    String address = "rtsp://me:secret@elsewhere.example/a.mp4";
    var text =
        new ListText(
            "origin;path;seconds\n;%s\n%s;a.mp4\nvideos;a.mp4;%s\n;me:secret@host/a.mp4"
                .formatted(address, address, address));
    ListReader.Reading reading = ListReader.read(text, NAMES, NO_DEFAULTS);
    assertThat(reading.entries()).hasSize(4).noneMatch(entry -> entry.error().isEmpty());
    assertThat(reading.toString()).doesNotContain("secret");
  }

  @Test
  void whatIsNoListIsRefusedWhole() {
    refused("PK\3\4rest".getBytes(UTF_8), ".xlsx");
    refused("\u00d0\u00cf\21\u00e0".getBytes(ISO_8859_1), ".xls ");
    refused(new byte[64], "not a text file");
    refused(new byte[ListText.MAX_BYTES + 1], "4 MB");
    refused(";;\n\npath;when\n".getBytes(UTF_8), "no rows");
    refused("origin;seconds\nvideos;5".getBytes(UTF_8), "needs a column named path");
    refused("path;url\na;b".getBytes(UTF_8), "more than one column for path");
    refused(rows(ListReader.MAX_ROWS + 1).getBytes(UTF_8), "at most 10000 rows");
    assertThat(read("path\n" + rows(ListReader.MAX_ROWS))).hasSize(ListReader.MAX_ROWS);
  }

  private static String rows(int count) {
    return IntStream.range(0, count).mapToObj(i -> "videos/" + i).collect(Collectors.joining("\n"));
  }

  private static void refused(byte[] file, String cause) {
    assertThatThrownBy(() -> ListReader.read(ListText.decode(file, null), NAMES, NO_DEFAULTS))
        .isInstanceOf(InvalidSetting.class)
        .hasMessageContaining(cause);
  }

  private static List<String> read(String text) {
    return words(ListReader.read(new ListText(text), NAMES, NO_DEFAULTS).entries());
  }

  private static List<String> words(List<ListEntry> entries) {
    return entries.stream()
        .map(
            entry ->
                entry.error().isEmpty()
                    ? entry.title()
                        + (entry.until() == null ? "" : " " + entry.until())
                        + (entry.offPeak() ? " off-peak" : "")
                        + (entry.pin() ? " pin" : "")
                    : entry.row() + ": " + entry.error())
        .toList();
  }
}
