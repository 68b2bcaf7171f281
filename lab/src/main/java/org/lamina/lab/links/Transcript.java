package org.lamina.lab.links;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The requests and answers of one connection between peers, read from its two byte streams. */
record Transcript(List<Exchange> exchanges) {
  /** Each character stands for one byte. */
  record Exchange(String request, String answer) {
    boolean is(String kind) {
      return header(request, "Lamina-Message").equals(kind);
    }

    int bytes() {
      return request.length() + answer.length();
    }

    long blocksOffered() {
      return answer.lines().filter(line -> line.startsWith("block:")).count();
    }
  }

  private static final String END_OF_HEAD = "\r\n\r\n";
  private static final int FRAMING = 4;

  /** Leaves out the segments, and any request whose answer has not come. */
  static Transcript of(byte[] asked, byte[] answered) {
    Map<String, String> answers = new HashMap<>();
    messages(answered).forEach(answer -> answers.put(header(answer, "CSeq"), answer));
    return new Transcript(
        messages(asked).stream()
            .map(
                request -> new Exchange(request, answers.getOrDefault(header(request, "CSeq"), "")))
            .filter(exchange -> !exchange.answer().isEmpty())
            .toList());
  }

  List<Exchange> all(String kind, String mentioning) {
    return exchanges.stream()
        .filter(exchange -> exchange.is(kind) && exchange.request().contains(mentioning))
        .toList();
  }

  private static List<String> messages(byte[] stream) {
    String text = new String(stream, ISO_8859_1);
    List<String> messages = new ArrayList<>();
    int at = 0;
    while (at + FRAMING <= text.length()) {
      if (text.charAt(at) == '$') {
        at += FRAMING + (text.charAt(at + 2) << Byte.SIZE) + text.charAt(at + 3);
        continue;
      }
      int head = text.indexOf(END_OF_HEAD, at);
      if (head < 0) {
        break;
      }
      int end =
          head
              + END_OF_HEAD.length()
              + Integer.parseInt("0" + header(text.substring(at, head), "Content-Length"));
      if (end <= text.length()) {
        messages.add(text.substring(at, end));
      }
      at = end;
    }
    return messages;
  }

  private static String header(String message, String name) {
    return message
        .lines()
        .filter(line -> line.startsWith(name + ":"))
        .map(line -> line.substring(name.length() + 1).strip())
        .findFirst()
        .orElse("");
  }
}
