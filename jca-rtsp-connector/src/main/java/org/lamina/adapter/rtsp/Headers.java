package org.lamina.adapter.rtsp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** A message's headers, in order, found without regard to case. */
public final class Headers {
  private static final Pattern CONTROL = Pattern.compile("\\p{Cntrl}");

  private record Field(String name, String value) {}

  private final List<Field> fields = new ArrayList<>();

  /** Adds a header. Control characters become spaces, so no value can start another line. */
  public Headers add(String name, Object value) {
    fields.add(new Field(name, CONTROL.matcher(value.toString()).replaceAll(" ")));
    return this;
  }

  public Optional<String> first(String name) {
    for (Field field : fields) {
      if (field.name.equalsIgnoreCase(name)) {
        return Optional.of(field.value);
      }
    }
    return Optional.empty();
  }

  /** Empty if there is none, or it is no plain decimal number. */
  public Optional<Double> decimal(String name) {
    return first(name)
        .filter(text -> text.matches("[-+]?(\\d{1,9}(\\.\\d{0,18})?|\\.\\d{1,18})"))
        .map(Double::valueOf);
  }

  public List<String> all(String name) {
    return fields.stream().filter(f -> f.name.equalsIgnoreCase(name)).map(Field::value).toList();
  }

  public Headers addAll(Headers others) {
    fields.addAll(others.fields);
    return this;
  }

  ByteBuf encode(String startLine, String body) {
    StringBuilder text = new StringBuilder(startLine).append("\r\n");
    fields.forEach(f -> text.append(f.name).append(": ").append(f.value).append("\r\n"));
    if (!body.isEmpty()) {
      text.append("Content-Length: ").append(body.getBytes(UTF_8).length).append("\r\n");
    }
    return Unpooled.wrappedBuffer(text.append("\r\n").append(body).toString().getBytes(UTF_8));
  }
}
