package org.mrip.controller.text;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;

/** Something that the user gave is wrong. The message says what, where, and what to do. */
public final class BadInput extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public BadInput(String message) {
    super(message);
  }

  /** Describes a failure to read or write a file. The action follows "cannot". */
  public static BadInput cannot(String action, Path file, IOException cause) {
    String why;
    if (cause instanceof NoSuchFileException) {
      why = "no such file or folder";
    } else if (cause instanceof AccessDeniedException) {
      why = "permission denied";
    } else if (cause instanceof FileAlreadyExistsException) {
      why = "a file of that name already exists";
    } else if (cause instanceof FileSystemException e && e.getReason() != null) {
      why = e.getReason();
    } else {
      why = Objects.requireNonNullElse(cause.getMessage(), "it ends too soon");
    }
    return new BadInput("cannot " + action + " " + file + ": " + why);
  }

  @Override
  public String getMessage() {
    return requireNonNull(super.getMessage());
  }
}
