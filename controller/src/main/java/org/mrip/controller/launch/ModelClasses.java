package org.mrip.controller.launch;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds the files of a model's class and of the classes that it uses, directly or not. Other
 * classes in the same folders, such as the one that starts the experiment, may change freely.
 */
final class ModelClasses {
  private ModelClasses() {}

  /**
   * Returns the class files and the jars by their names. Those of Java and of mrip are left out.
   */
  static Map<String, Path> of(String className, ClassLoader loader) {
    Map<String, Path> files = new LinkedHashMap<>();
    Deque<String> waiting = new ArrayDeque<>(List.of(className.replace('.', '/')));
    Set<String> seen = new HashSet<>(waiting);
    while (!waiting.isEmpty()) {
      String name = waiting.remove() + ".class";
      URL url = loader.getResource(name);
      try {
        if (url != null && url.getProtocol().equals("file")) {
          Path file = Path.of(url.toURI());
          files.put(name, file);
          for (String used : classesUsedBy(file)) {
            if (!used.startsWith("org/mrip/") && seen.add(used)) {
              waiting.add(used);
            }
          }
        } else if (url != null && url.openConnection() instanceof JarURLConnection entry) {
          Path jar = Path.of(entry.getJarFileURL().toURI());
          files.put(String.valueOf(jar.getFileName()), jar);
        }
      } catch (IOException
          | URISyntaxException
          | IllegalArgumentException
          | FileSystemNotFoundException e) {
        // A class that is not in an ordinary file has no fingerprint.
      }
    }
    return files;
  }

  /**
   * Returns a class's supertypes, and the owners of the fields and methods that it uses (JVM
   * Specification, 4.4).
   */
  private static List<String> classesUsedBy(Path file) throws IOException {
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(new FileInputStream(file.toFile())))) {
      in.skipNBytes(8); // The magic number and the version.
      int constants = in.readUnsignedShort();
      Map<Integer, String> texts = new HashMap<>();
      Map<Integer, Integer> classNames = new HashMap<>();
      List<Integer> used = new ArrayList<>();
      int index = 1;
      while (index < constants) {
        int tag = in.readUnsignedByte();
        switch (tag) {
          case 1 -> texts.put(index, in.readUTF());
          case 7 -> classNames.put(index, in.readUnsignedShort());
          case 9, 10, 11 -> {
            used.add(in.readUnsignedShort());
            in.skipNBytes(2);
          }
          case 8, 16, 19, 20 -> in.skipNBytes(2);
          case 15 -> in.skipNBytes(3);
          case 3, 4, 12, 17, 18 -> in.skipNBytes(4);
          case 5, 6 -> {
            in.skipNBytes(8);
            index++;
          }
          default -> throw new IOException("a constant is of no known kind");
        }
        index++;
      }
      in.skipNBytes(4); // The flags and the class itself.
      used.add(in.readUnsignedShort());
      for (int left = in.readUnsignedShort(); left > 0; left--) {
        used.add(in.readUnsignedShort());
      }
      return used.stream()
          .map(type -> texts.getOrDefault(classNames.getOrDefault(type, 0), ""))
          .filter(name -> !name.isEmpty())
          .toList();
    }
  }
}
