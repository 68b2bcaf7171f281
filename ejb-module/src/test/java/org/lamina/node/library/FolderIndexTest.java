package org.lamina.node.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FolderIndexTest {
  @TempDir Path folder;

  @Test
  void aLinkOutOfTheFolderDoesNotTellItsTargetsSize(@TempDir Path outside) throws IOException {
    Files.createSymbolicLink(
        folder.resolve("a.mp4"), Files.writeString(outside.resolve("a"), "secret"));

    assertThat(new FolderIndex(folder).find(""))
        .extracting(FolderIndex.Entry::bytes)
        .containsExactly(0L);
  }

  @Test
  void filesAtAnyDepthAreFoundInOrderAndHiddenOnesAreNot() throws IOException {
    for (String name :
        List.of("b.mp4", "A/Uber.mkv", ".part.mp4", ".trash/c.mp4", "c/d/ubung.ts")) {
      Files.createDirectories(folder.resolve(name).getParent());
      Files.writeString(folder.resolve(name), name);
    }
    Files.createSymbolicLink(folder.resolve("c/loop"), folder);
    var index = new FolderIndex(folder);

    assertThat(index.find(""))
        .extracting(FolderIndex.Entry::name)
        .containsExactly("A/Uber.mkv", "b.mp4", "c/d/ubung.ts");
    assertThat(index.find("UB")).hasSize(2);
    assertThat(index.find("b.mp")).extracting(FolderIndex.Entry::bytes).containsExactly(5L);
  }
}
