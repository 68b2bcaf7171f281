package org.lamina.web.api;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Fields that a GET shows and a body passes over, so that a client can send an answer back. A
 * {@code name} among them must be the one in the address.
 */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@interface Echoed {
  String[] value();
}
