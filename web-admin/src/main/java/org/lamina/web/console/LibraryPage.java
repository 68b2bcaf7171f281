package org.lamina.web.console;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.inject.Model;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Objects;
import org.lamina.media.Refusal;
import org.lamina.media.time.MediaTime;
import org.lamina.node.library.LibraryFile;
import org.lamina.node.library.LibraryFiles;
import org.lamina.node.planner.snapshot.Page;
import org.lamina.web.watch.BrowserAddresses;

/** The page of the library's files. */
@Model
public class LibraryPage {
  private static final int SIZE = 25;

  @Inject private LibraryFiles library;
  @Inject private PageParameters parameters;
  @Inject private Addresses addresses;

  private Page<LibraryFile> page = new Page<>(List.of(), 0);
  private String failure = "";

  @PostConstruct
  void read() {
    try {
      page = library.find(parameters.text("search"), (parameters.getPage() - 1) * SIZE, SIZE);
    } catch (Refusal unlisted) {
      failure = unlisted.getMessage();
    }
  }

  public List<LibraryFile> getFiles() {
    return page.items();
  }

  public int getTotal() {
    return page.total();
  }

  public int getPages() {
    return parameters.pages(page.total(), SIZE);
  }

  /** Why the folder is not listed; empty if it is. */
  public String getFailure() {
    return failure;
  }

  public BrowserAddresses links(LibraryFile file) {
    return new BrowserAddresses(addresses.getHttp(), LibraryFiles.ORIGIN + "/" + file.path());
  }

  public MediaTime duration(LibraryFile file) {
    return MediaTime.ofSeconds(Objects.requireNonNullElse(file.durationSeconds(), 0.0));
  }
}
