package dev.spscore.simulate;

import dev.spscore.InputException;
import dev.spscore.io.InputFile;
import dev.spscore.io.Notes;
import dev.spscore.request.Setting;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/** Reads a study from YAML. Only the document's structure is used; no object is constructed. */
public final class StudyFile {
  private static final int VERSION = 1;
  private static final List<String> OWN_KEYS = List.of("version", "title", "grids");

  private final InputFile file;

  private StudyFile(InputFile file) {
    this.file = file;
  }

  public static StudyPlan read(InputFile file) {
    String text =
        file.readText(
            new Notes(),
            reader -> {
              StringWriter all = new StringWriter();
              reader.transferTo(all);
              return all.toString();
            });
    try {
      Optional<Node> root = new Compose(LoadSettings.builder().build()).composeString(text);
      return new StudyFile(file).plan(root.orElseThrow(() -> file.fault("the file is empty.")));
    } catch (MarkedYamlEngineException e) {
      throw file.fault(
          e.getProblemMark().map(Mark::getLine).orElse(0) + 1,
          "this is not valid YAML: " + e.getProblem() + ".");
    } catch (YamlEngineException | StackOverflowError e) {
      throw new InputException(
          file.path() + ": this is not valid YAML, or it is too large or too deeply nested.", e);
    }
  }

  private StudyPlan plan(Node root) {
    Map<String, NodeTuple> top = members(root);
    String title = StudyPlan.EMPTY.title();
    List<Map<Setting, List<String>>> grids = StudyPlan.EMPTY.grids();
    for (String key : OWN_KEYS) {
      NodeTuple member = top.remove(key);
      if (member == null) {
        continue;
      }
      Node value = member.getValueNode();
      if (key.equals("title")) {
        title = scalar(value);
      } else if (key.equals("grids")) {
        if (!(value instanceof SequenceNode list) || list.getValue().isEmpty()) {
          throw fault(value, "grids must be a list of settings.");
        }
        grids = Lists.map(list.getValue(), grid -> settings(members(grid)));
      } else if (!scalar(value).equals(Integer.toString(VERSION))) {
        throw fault(
            value,
            "this release reads study files of version %s, not %s."
                .formatted(VERSION, Text.quote(scalar(value))));
      }
    }
    return new StudyPlan(title, settings(top), grids);
  }

  private Map<String, NodeTuple> members(Node node) {
    if (!(node instanceof MappingNode mapping)) {
      throw fault(node, "expected settings such as 'layout: queen'.");
    }
    Map<String, NodeTuple> members = new LinkedHashMap<>();
    for (NodeTuple member : mapping.getValue()) {
      String key = Text.lower(scalar(member.getKeyNode())).replace('_', '-');
      if (members.put(key, member) != null) {
        throw fault(member.getKeyNode(), "the key " + Text.quote(key) + " is given twice.");
      }
    }
    return members;
  }

  private Map<Setting, List<String>> settings(Map<String, NodeTuple> members) {
    List<String> known = Arrays.stream(Setting.values()).map(Names::of).toList();
    Map<Setting, List<String>> settings = new LinkedHashMap<>();
    for (Map.Entry<String, NodeTuple> member : members.entrySet()) {
      String key = member.getKey();
      Node at = member.getValue().getKeyNode();
      if (OWN_KEYS.contains(key)) {
        throw fault(at, key + " belongs at the top of the file.");
      }
      if (!known.contains(key)) {
        String hint = Names.hint(key, Lists.concat(known, OWN_KEYS));
        throw fault(at, "unknown key " + Text.quote(key) + ". " + hint);
      }
      Node value = member.getValue().getValueNode();
      List<Node> items = value instanceof SequenceNode list ? list.getValue() : List.of(value);
      List<String> values = Lists.map(items, this::scalar);
      if (values.isEmpty() || values.contains("")) {
        throw fault(at, "the key " + Text.quote(key) + " needs a value.");
      }
      settings.put(Setting.named(key), values);
    }
    return settings;
  }

  private String scalar(Node node) {
    if (node instanceof ScalarNode scalar) {
      return scalar.getValue();
    }
    throw fault(node, "expected a single value here.");
  }

  private InputException fault(Node node, String problem) {
    return file.fault(node.getStartMark().map(Mark::getLine).orElse(0) + 1, problem);
  }
}
