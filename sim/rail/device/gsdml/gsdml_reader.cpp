#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <pugixml.hpp>
#include <sstream>

#include "sim/io/error.hpp"
#include "sim/rail/device/gsdml/gsdml.hpp"

namespace zonetwin::sim {
namespace {

namespace pn = bus::profinet;
using pugi::xml_node;

constexpr int most_gsdml_items = 20'000;  // references multiply what a small file holds

// In bytes. The strings have a Length instead.
std::optional<int> size_of_type(std::string_view type) {
  static const std::map<std::string_view, int> sizes{{"Boolean", 1},
                                                     {"Integer8", 1},
                                                     {"Unsigned8", 1},
                                                     {"Integer16", 2},
                                                     {"Unsigned16", 2},
                                                     {"Integer32", 4},
                                                     {"Unsigned32", 4},
                                                     {"Integer64", 8},
                                                     {"Unsigned64", 8},
                                                     {"Float32", 4},
                                                     {"Float64", 8},
                                                     {"Unsigned8+Unsigned8", 2},
                                                     {"Float32+Unsigned8", 5},
                                                     {"Float32+Status8", 5},
                                                     {"Unsigned8_S", 1},
                                                     {"Unsigned16_S", 2},
                                                     {"Integer16_S", 2},
                                                     {"Date", 7},
                                                     {"TimeOfDay with date indication", 6},
                                                     {"TimeOfDay without date indication", 4},
                                                     {"TimeDifference with date indication", 6},
                                                     {"TimeDifference without date indication", 4},
                                                     {"NetworkTime", 8},
                                                     {"NetworkTimeDiff", 8},
                                                     {"TimeStamp", 12},
                                                     {"TimeStampDifference", 12},
                                                     {"TimeStampDifferenceShort", 8},
                                                     {"F_MessageTrailer4Byte", 4},
                                                     {"F_MessageTrailer5Byte", 5},
                                                     {"F_MessageTrailer6Byte", 6},
                                                     {"OctetString2+Unsigned8", 3},
                                                     {"N2", 2},
                                                     {"N4", 4},
                                                     {"V2", 2},
                                                     {"L2", 2},
                                                     {"R2", 2},
                                                     {"T2", 2},
                                                     {"T4", 4},
                                                     {"D2", 2},
                                                     {"E2", 2},
                                                     {"C4", 4},
                                                     {"X2", 2},
                                                     {"X4", 4},
                                                     {"Unipolar2.16", 2}};
  const auto found = sizes.find(type);
  return found == sizes.end() ? std::nullopt : std::optional(found->second);
}

// A file may give its elements a prefix for their namespace.
std::string_view local_name(xml_node node) {
  const std::string_view name = node.name();
  return name.substr(name.find(':') + 1);
}

// Those at the end of a path of names, in which "*" is any.
std::vector<xml_node> elements(xml_node root, std::initializer_list<std::string_view> path) {
  std::vector<xml_node> found{root};
  for (const std::string_view name : path) {
    for (const xml_node parent : std::exchange(found, {})) {
      for (const xml_node child : parent.children()) {
        if (child.type() == pugi::node_element && (name == "*" || local_name(child) == name))
          found.push_back(child);
      }
    }
  }
  return found;
}

xml_node first_element(xml_node root, std::initializer_list<std::string_view> path) {
  const std::vector<xml_node> found = elements(root, path);
  return found.empty() ? xml_node() : found.front();
}

class GsdmlReader {
 public:
  GsdmlReader(const std::string& text, const std::string& name) : text_(text), name_(name) {}

  pn::Catalogue read(int image_size) {
    const pugi::xml_parse_result parsed =
        document_.load_buffer(text_.data(), text_.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!parsed)
      fail(parsed.offset,
           fmt::format("this is not well-formed XML ({}); give the GSDML file itself, unpacked",
                       parsed.description()));
    const xml_node body = first_element(document_, {"ISO15745Profile", "ProfileBody"});
    const xml_node identity = first_element(body, {"DeviceIdentity"});
    const xml_node process = first_element(body, {"ApplicationProcess"});
    const std::vector<xml_node> variants =
        elements(process, {"DeviceAccessPointList", "DeviceAccessPointItem"});
    if (!identity || variants.empty())
      fail(0, "this is no GSDML file: it lacks a DeviceIdentity or a DeviceAccessPointItem");
    index(process);

    pn::Catalogue catalogue{.image_size = image_size, .takes_parameters = true};
    catalogue.vendor_id = static_cast<int>(number(identity, "VendorID", 0xFFFF));
    catalogue.device_id = static_cast<int>(number(identity, "DeviceID", 0xFFFF));
    std::vector<pn::AccessPoint> others;
    for (const xml_node item : variants) {
      pn::AccessPoint variant = read_variant(item);
      const bool fits = variant.can_have({image_size, image_size});
      if (fits && catalogue.access_points.empty()) {
        catalogue.product = variant.modules.front().name;
        catalogue.order_number =
            first_element(item, {"ModuleInfo", "OrderNumber"}).attribute("Value").value();
        catalogue.instance = static_cast<int>(number(item, "ObjectUUID_LocalIndex", 0xFFFF, 1));
      }
      (fits ? catalogue.access_points : others).push_back(std::move(variant));
    }
    if (catalogue.access_points.empty())
      fail(variants.front().offset_debug(), explain_misfit(others.front(), image_size));
    return catalogue;
  }

 private:
  [[noreturn]] void fail(std::ptrdiff_t offset, std::string_view cause) const {
    const auto end = text_.begin() + std::clamp<std::ptrdiff_t>(offset, 0, std::ssize(text_));
    throw InputError(
        fmt::format("{}:{}: {}", name_, 1 + std::count(text_.begin(), end, '\n'), cause));
  }

  static std::string explain_misfit(const pn::AccessPoint& variant, int image_size) {
    constexpr std::size_t most_named = 12;
    std::vector<std::string> sizes;
    for (const pn::ModuleType& module : variant.modules) {
      for (const pn::SubmoduleType& type : module.submodules) {
        if (type.size != pn::DataSize() && sizes.size() < most_named)
          sizes.push_back(fmt::format("{} with {} in and {} out", in_quotes(module.name),
                                      type.size.input, type.size.output));
      }
    }
    return fmt::format(
        "no choice of modules for its slots adds up to {} bytes each way, so this is the file of "
        "another device; it has {}",
        image_size,
        sizes.empty() ? "no module with data" : fmt::format("{}", fmt::join(sizes, ", ")));
  }

  void index(xml_node process) {
    for (const xml_node text : elements(process, {"ExternalTextList", "PrimaryLanguage", "Text"}))
      texts_[text.attribute("TextId").value()] = text.attribute("Value").value();
    for (const xml_node item : elements(process, {"ModuleList", "ModuleItem"}))
      modules_[item.attribute("ID").value()] = item;
    for (const xml_node item : elements(process, {"SubmoduleList", "*"}))
      submodules_[item.attribute("ID").value()] = item;
  }

  std::uint32_t parse_number(xml_node node, const char* key, std::string_view text,
                             std::uint32_t max) const {
    const bool is_hex = text.starts_with("0x") || text.starts_with("0X");
    std::uint32_t value = 0;
    const char* end = text.data() + text.size();
    const auto [stop, error] =
        std::from_chars(text.data() + (is_hex ? 2 : 0), end, value, is_hex ? 16 : 10);
    if (error != std::errc() || stop != end || value > max)
      fail(node.offset_debug(), fmt::format("{} of {} must be a number up to {}, not {}", key,
                                            local_name(node), max, in_quotes(text)));
    return value;
  }

  std::uint32_t number(xml_node node, const char* key, std::uint32_t max = 0xFFFFFFFF,
                       std::optional<std::uint32_t> usual = {}) const {
    if (usual && !node.attribute(key)) return *usual;
    std::string word;
    std::istringstream(node.attribute(key).value()) >> word;
    return parse_number(node, key, word, max);
  }

  // Lists such as "1..4 7".
  pn::Places places(xml_node node, std::initializer_list<const char*> keys) {
    pn::Places all;
    for (const char* key : keys) {
      std::istringstream list(node.attribute(key).value());
      for (std::string range; list >> range; count(node)) {
        const std::size_t dots = range.find("..");
        all.ranges.emplace_back(
            parse_number(node, key, range.substr(0, dots), 0xFFFF),
            parse_number(node, key, dots == std::string::npos ? range : range.substr(dots + 2),
                         0xFFFF));
      }
    }
    return all;
  }

  void count(xml_node node) {
    if (++items_ > most_gsdml_items)
      fail(node.offset_debug(),
           fmt::format("more than the limit of {} modules, submodules, data items and slot ranges",
                       most_gsdml_items));
  }

  xml_node target(xml_node reference, const char* key,
                  const std::map<std::string, xml_node>& items) const {
    const auto found = items.find(reference.attribute(key).value());
    if (found == items.end())
      fail(reference.offset_debug(), fmt::format("nothing has the ID {} of this {}",
                                                 in_quotes(reference.attribute(key).value()), key));
    return found->second;
  }

  int data_size(xml_node submodule, std::string_view way) {
    int size = 0;
    for (const xml_node item : elements(submodule, {"IOData", way, "DataItem"})) {
      count(item);
      const std::optional<int> known = size_of_type(item.attribute("DataType").value());
      size += known ? *known : static_cast<int>(number(item, "Length", 1440));
    }
    return size;
  }

  pn::SubmoduleType read_submodule(xml_node item, pn::Places subslots, bool is_built_in) {
    count(item);
    return {number(item, "SubmoduleIdentNumber"),
            number(item, "API", 0xFFFFFFFF, 0),
            {data_size(item, "Input"), data_size(item, "Output")},
            std::move(subslots),
            is_built_in};
  }

  pn::ModuleType read_module(xml_node item, xml_node placing) {
    count(item);
    pn::ModuleType module{
        number(item, "ModuleIdentNumber"),
        texts_[first_element(item, {"ModuleInfo", "Name"}).attribute("TextId").value()],
        places(placing, {"FixedInSlots", "UsedInSlots", "AllowedInSlots"}),
        places(placing, {"FixedInSlots", "UsedInSlots"})};
    const auto add_built_in = [&](xml_node submodule, const char* key, int usual) {
      pn::Places subslots = places(submodule, {key});
      if (subslots.ranges.empty()) subslots.ranges = {{usual, usual}};
      module.submodules.push_back(read_submodule(submodule, std::move(subslots), true));
    };
    for (const xml_node submodule :
         elements(item, {"VirtualSubmoduleList", "VirtualSubmoduleItem"}))
      add_built_in(submodule, "FixedInSubslots", 1);
    for (const xml_node submodule : elements(item, {"SystemDefinedSubmoduleList", "*"}))
      add_built_in(submodule, "SubslotNumber", pn::interface_subslot);
    for (const xml_node reference : elements(item, {"UseableSubmodules", "SubmoduleItemRef"})) {
      const xml_node submodule = target(reference, "SubmoduleItemTarget", submodules_);
      const pn::Places fixed = places(reference, {"FixedInSubslots"});
      pn::Places allowed = places(reference, {"UsedInSubslots", "AllowedInSubslots"});
      if (fixed.ranges.empty() && allowed.ranges.empty())
        allowed = places(item, {"PhysicalSubslots"});
      if (!fixed.ranges.empty())
        module.submodules.push_back(read_submodule(submodule, fixed, true));
      if (!allowed.ranges.empty())
        module.submodules.push_back(read_submodule(submodule, allowed, false));
    }
    return module;
  }

  pn::AccessPoint read_variant(xml_node item) {
    pn::AccessPoint variant{{read_module(item, item)}};
    if (variant.modules[0].slots.ranges.empty())
      variant.modules[0].slots = variant.modules[0].usual_slots = {{{0, 0}}};
    for (const xml_node reference : elements(item, {"UseableModules", "ModuleItemRef"})) {
      pn::ModuleType module =
          read_module(target(reference, "ModuleItemTarget", modules_), reference);
      if (module.slots.ranges.empty()) {
        module.slots = places(item, {"PhysicalSlots"});
        for (auto& range : module.slots.ranges) range.first = std::max(range.first, 1);
      }
      variant.modules.push_back(std::move(module));
    }
    return variant;
  }

  const std::string& text_;
  const std::string& name_;
  pugi::xml_document document_;
  std::map<std::string, std::string> texts_;
  std::map<std::string, xml_node> modules_;
  std::map<std::string, xml_node> submodules_;
  int items_ = 0;
};

}  // namespace

pn::Catalogue read_gsdml(const std::string& text, const std::string& name, int image_size) {
  return GsdmlReader(text, name).read(image_size);
}

}  // namespace zonetwin::sim
