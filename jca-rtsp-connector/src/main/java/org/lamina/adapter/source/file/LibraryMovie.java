package org.lamina.adapter.source.file;

import java.nio.file.Path;
import org.lamina.media.movie.Movie;

/** A movie, and the file that it was read from. */
record LibraryMovie(Path file, Movie movie) {}
