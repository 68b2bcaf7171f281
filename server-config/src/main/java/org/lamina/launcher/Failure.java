package org.lamina.launcher;

import java.io.Serial;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;

/** Why the node cannot start or go on, in one line for the administrator. */
final class Failure extends Exception {
  @Serial private static final long serialVersionUID = 1L;

  Failure(String cause) {
    super(oneLine(cause));
  }

  Failure(String what, Throwable cause) {
    super(oneLine(what + ": " + describe(cause)), cause);
  }

  private static String describe(Throwable cause) {
    if (cause instanceof AccessDeniedException) {
      return "no permission for " + cause.getMessage();
    }
    if (cause instanceof FileAlreadyExistsException) {
      return cause.getMessage() + " is not a folder";
    }
    if (cause instanceof NoSuchFileException) {
      return cause.getMessage() + " does not exist";
    }
    return cause.getMessage() == null ? cause.toString() : cause.getMessage();
  }

  private static String oneLine(String text) {
    return text.strip().replaceAll("\\s*\\p{Cntrl}[\\s\\p{Cntrl}]*", " ");
  }
}
