package org.lamina.media.mp4;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** A box that a test builds, and may spoil. One with no type is only its bytes. */
final class Atom {
  String type;
  byte[] fields;
  final List<Atom> children = new ArrayList<>();

  /** From its true size to the one that it states. */
  IntUnaryOperator size = IntUnaryOperator.identity();

  boolean wide;

  Atom(String type, byte[] fields, Atom... children) {
    this.type = type;
    this.fields = fields;
    this.children.addAll(List.of(children));
  }

  Atom(String type, Atom... children) {
    this(type, new byte[0], children);
  }

  static Atom raw(int... words) {
    return new Atom("", words(words));
  }

  /** With a version, a count, and rows of so many words. */
  static Atom table(String type, int width, int... words) {
    return new Atom(type, words(0, words.length / width), raw(words));
  }

  static byte[] words(int... words) {
    ByteBuffer bytes = ByteBuffer.allocate(4 * words.length);
    bytes.asIntBuffer().put(words);
    return bytes.array();
  }

  /** The first of a type at any depth, itself included; null if there is none. */
  Atom get(String wanted) {
    Atom found = type.equals(wanted) ? this : null;
    for (int i = 0; found == null && i < children.size(); i++) {
      found = children.get(i).get(wanted);
    }
    return found;
  }

  /** Puts others, or nothing, in the place of the first of a type. */
  void replace(String old, Atom... others) {
    Atom target = get(old);
    target.type = "";
    target.fields = new byte[0];
    target.children.clear();
    target.children.addAll(List.of(others));
  }

  void setWord(int index, int value) {
    ByteBuffer.wrap(fields).putInt(4 * index, value);
  }

  byte[] bytes() {
    ByteArrayOutputStream content = new ByteArrayOutputStream();
    content.writeBytes(fields);
    children.forEach(child -> content.writeBytes(child.bytes()));
    if (type.isEmpty()) {
      return content.toByteArray();
    }
    ByteBuffer box = ByteBuffer.allocate((wide ? 16 : 8) + content.size());
    int stated = size.applyAsInt(box.capacity());
    box.putInt(wide ? 1 : stated).put(type.getBytes(ISO_8859_1));
    return (wide ? box.putLong(stated) : box).put(content.toByteArray()).array();
  }
}
