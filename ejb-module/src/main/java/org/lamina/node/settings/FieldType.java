package org.lamina.node.settings;

import java.math.BigDecimal;

/** The types that a setting can have, and how a value from outside becomes one. */
public enum FieldType {
  TEXT(String.class, "a string"),
  FLAG(boolean.class, "true or false"),
  INT(int.class, "a whole number no greater than " + Integer.MAX_VALUE),
  LONG(long.class, "a whole number no greater than " + Long.MAX_VALUE),
  DOUBLE(double.class, "a number");

  private final Class<?> javaType;
  private final String inWords;

  FieldType(Class<?> javaType, String inWords) {
    this.javaType = javaType;
    this.inWords = inWords;
  }

  public static FieldType of(Class<?> javaType) {
    for (FieldType type : values()) {
      if (type.javaType == javaType) {
        return type;
      }
    }
    throw new IllegalStateException("A setting cannot be a " + javaType);
  }

  /** Takes a String, Boolean or Number as this type, if nothing is lost or guessed by that. */
  public Object accept(String field, Object value) {
    boolean fits =
        switch (this) {
          case TEXT -> value instanceof String;
          case FLAG -> value instanceof Boolean;
          case INT, LONG, DOUBLE -> value instanceof Number n && Double.isFinite(n.doubleValue());
        };
    if (!fits) {
      throw mistyped(field);
    }
    return parse(field, value.toString());
  }

  /** The reverse of a value's {@code toString}. */
  public Object parse(String field, String text) {
    try {
      return switch (this) {
        case TEXT -> text;
        case FLAG -> Boolean.valueOf(text);
        case INT -> new BigDecimal(text).intValueExact();
        case LONG -> new BigDecimal(text).longValueExact();
        case DOUBLE -> Double.valueOf(text);
      };
    } catch (ArithmeticException | NumberFormatException e) {
      throw mistyped(field);
    }
  }

  private InvalidSetting mistyped(String field) {
    return new InvalidSetting(field + " must be " + inWords);
  }
}
