package org.lamina.launcher;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.bouncycastle.util.encoders.DecoderException;
import org.bouncycastle.util.io.pem.PemObject;
import org.bouncycastle.util.io.pem.PemReader;

/** A file in the format of RFC 7468, which a setting names. No message shows its text. */
final class PemFile {
  private static final int MAX_BYTES = 1 << 20;

  private final String setting;
  private final Path path;
  private final List<PemObject> blocks = new ArrayList<>();

  PemFile(String setting, Path path) throws Failure {
    this.setting = setting;
    this.path = path;
    String text;
    try (var in = Files.newInputStream(path)) {
      text = new String(in.readNBytes(MAX_BYTES), ISO_8859_1);
    } catch (IOException e) {
      throw new Failure(setting + ": cannot read " + path, e);
    }
    // The reader wants each marker on a line of its own, which joined or indented files lack.
    String lines = text.replaceAll("-----(BEGIN|END) [A-Z0-9 ]+-----", "\n$0\n");
    try (var pem = new PemReader(new StringReader(lines))) {
      for (PemObject block; (block = pem.readPemObject()) != null; ) {
        blocks.add(block);
      }
    } catch (DecoderException e) {
      throw fault("is damaged: a block is not Base64");
    } catch (IOException e) {
      throw fault(
          e.getCause() instanceof DecoderException
              ? "is damaged: a block is not Base64"
              : "is cut short: an END line is missing");
    }
  }

  /** The blocks with this label, in order. */
  List<PemObject> blocks(String label) {
    return blocks.stream().filter(block -> block.getType().equals(label)).toList();
  }

  Failure fault(String what) {
    return new Failure(setting + ": " + path + " " + what);
  }
}
