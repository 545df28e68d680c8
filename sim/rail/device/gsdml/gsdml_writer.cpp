#include <fmt/core.h>

#include <algorithm>
#include <pugixml.hpp>
#include <sstream>

#include "bus_emulators/cyclic/image.hpp"
#include "sim/io/error.hpp"
#include "sim/rail/device/gsdml/gsdml.hpp"

namespace zonetwin::sim {
namespace {

namespace pn = bus::profinet;

// TIA Portal ignores a changed file under a name that it has installed. So change this with it.
constexpr std::string_view gsdml_date = "20261220";

std::string product_of(const core::Profile& model) {
  return std::string(model.title.substr(model.title.rfind(' ') + 1));
}
std::string ident_text(std::uint32_t ident) { return fmt::format("0x{:08X}", ident); }

using Attributes = std::initializer_list<std::pair<const char*, std::string>>;

pugi::xml_node add_element(pugi::xml_node parent, const char* name, Attributes attributes = {}) {
  pugi::xml_node node = parent.append_child(name);
  for (const auto& [key, value] : attributes) node.append_attribute(key) = value.c_str();
  return node;
}

class GsdmlWriter {
 public:
  explicit GsdmlWriter(const core::Profile& model)
      : model_(model), catalogue_(catalogue_of(model)) {}

  std::string write() {
    add_element(
        document_.append_child(pugi::node_declaration).parent(), "ISO15745Profile",
        {{"xmlns", "http://www.profibus.com/GSDML/2003/11/DeviceProfile"},
         {"xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance"},
         {"xsi:schemaLocation",
          R"(http://www.profibus.com/GSDML/2003/11/DeviceProfile ..\xsd\GSDML-DeviceProfile-V2.35.xsd)"}});
    document_.first_child().append_attribute("version") = "1.0";
    document_.first_child().append_attribute("encoding") = "utf-8";
    add_header(document_.document_element().append_child("ProfileHeader"));
    add_body(document_.document_element().append_child("ProfileBody"));
    std::ostringstream text;
    document_.save(text, "  ");
    return text.str();
  }

 private:
  // Gives its id.
  std::string text_id(const std::string& text) {
    if (std::ranges::count(texts_, text) == 0) texts_.push_back(text);
    return fmt::format("T{}", std::ranges::find(texts_, text) - texts_.begin() + 1);
  }

  // The standard fixes all of these.
  static void add_header(pugi::xml_node header) {
    header.append_child("ProfileIdentification").text() = "PROFINET Device Profile";
    header.append_child("ProfileRevision").text() = "1.00";
    header.append_child("ProfileName").text() = "Device Profile for PROFINET Devices";
    header.append_child("ProfileSource").text() = "PROFIBUS Nutzerorganisation e. V. (PNO)";
    header.append_child("ProfileClassID").text() = "Device";
    pugi::xml_node reference = header.append_child("ISO15745Reference");
    reference.append_child("ISO15745Part").text() = 4;
    reference.append_child("ISO15745Edition").text() = 1;
    reference.append_child("ProfileTechnology").text() = "GSDML";
  }

  void add_body(pugi::xml_node body) {
    const std::string summary =
        fmt::format("A simulated {}, not the vendor's device", model_.title);
    const pugi::xml_node identity =
        add_element(body, "DeviceIdentity",
                    {{"VendorID", fmt::format("0x{:04X}", catalogue_.vendor_id)},
                     {"DeviceID", fmt::format("0x{:04X}", catalogue_.device_id)}});
    add_element(identity, "InfoText", {{"TextId", text_id(summary)}});
    add_element(identity, "VendorName", {{"Value", "zonetwin"}});
    add_element(body.append_child("DeviceFunction"), "Family",
                {{"MainFamily", "Controllers"}, {"ProductFamily", "zonetwin"}});
    pugi::xml_node process = body.append_child("ApplicationProcess");
    add_access_point(process.append_child("DeviceAccessPointList"), summary);
    add_image_module(process.append_child("ModuleList"));
    const pugi::xml_node language =
        process.append_child("ExternalTextList").append_child("PrimaryLanguage");
    for (const std::string& text : texts_)
      add_element(language, "Text", {{"TextId", text_id(text)}, {"Value", text}});
  }

  pugi::xml_node add_info(pugi::xml_node item, const std::string& name,
                          const std::string& summary) {
    const pugi::xml_node info = item.append_child("ModuleInfo");
    add_element(info, "Name", {{"TextId", text_id(name)}});
    add_element(info, "InfoText", {{"TextId", text_id(summary)}});
    return info;
  }

  void add_access_point(pugi::xml_node list, const std::string& summary) {
    const pn::ModuleType& module = catalogue_.access_points.front().modules.front();
    pugi::xml_node item =
        add_element(list, "DeviceAccessPointItem",
                    {{"ID", "DAP"},
                     {"PNIO_Version", "V2.35"},
                     {"PhysicalSlots", "0..1"},
                     {"FixedInSlots", "0"},
                     {"ModuleIdentNumber", ident_text(module.ident)},
                     {"MinDeviceInterval", "32"},
                     {"DNS_CompatibleName", std::string(model_.name)},
                     {"ObjectUUID_LocalIndex", std::to_string(catalogue_.instance)},
                     {"MultipleWriteSupported", "true"},
                     {"MaxSupportedRecordSize", "4068"},
                     {"DeviceAccessSupported", "true"},
                     {"NumberOfDeviceAccessAR", "1"},
                     {"CheckDeviceID_Allowed", "true"},
                     {"NameOfStationNotTransferable", "false"},
                     {"LLDP_NoD_Supported", "true"},
                     {"ResetToFactoryModes", "2"}});
    const pugi::xml_node info = add_info(item, catalogue_.product, summary);
    add_element(info, "VendorName", {{"Value", "zonetwin"}});
    add_element(info, "OrderNumber", {{"Value", catalogue_.order_number}});
    add_element(info, "HardwareRelease", {{"Value", "1"}});
    add_element(info, "SoftwareRelease", {{"Value", "V1.0.0"}});
    add_element(item, "CertificationInfo",
                {{"ConformanceClass", "A"}, {"ApplicationClass", ""}, {"NetloadClass", "I"}});
    // The image, and a state for each of the three submodules here and both ways of the image.
    const std::string length = std::to_string(catalogue_.image_size + 5);
    add_element(item, "IOConfigData", {{"MaxInputLength", length}, {"MaxOutputLength", length}});
    add_element(item.append_child("UseableModules"), "ModuleItemRef",
                {{"ModuleItemTarget", "IMAGE"}, {"FixedInSlots", "1"}});
    pugi::xml_node own =
        add_element(item.append_child("VirtualSubmoduleList"), "VirtualSubmoduleItem",
                    {{"ID", "DAP_1"},
                     {"SubmoduleIdentNumber", ident_text(module.submodules[0].ident)},
                     {"Writeable_IM_Records", "1 2 3"},
                     {"MayIssueProcessAlarm", "false"}});
    own.append_child("IOData");
    add_info(own, catalogue_.product, summary);
    add_network(item.append_child("SystemDefinedSubmoduleList"), module);
  }

  void add_network(pugi::xml_node list, const pn::ModuleType& module) {
    const pugi::xml_node network =
        add_element(list, "InterfaceSubmoduleItem",
                    {{"ID", "DAP_INTERFACE"},
                     {"SubslotNumber", std::to_string(pn::interface_subslot)},
                     {"SubmoduleIdentNumber", ident_text(module.submodules[1].ident)},
                     {"TextId", text_id("Interface")},
                     {"SupportedRT_Classes", "RT_CLASS_1"},
                     {"SupportedProtocols", "LLDP"},
                     {"PTP_BoundarySupported", "true"},
                     {"DCP_BoundarySupported", "true"}});
    add_element(add_element(network, "ApplicationRelations", {{"StartupMode", "Legacy;Advanced"}}),
                "TimingProperties",
                {{"SendClock", "32"}, {"ReductionRatio", "1 2 4 8 16 32 64 128 256 512"}});
    pugi::xml_node port =
        add_element(list, "PortSubmoduleItem",
                    {{"ID", "DAP_PORT"},
                     {"SubslotNumber", std::to_string(pn::first_port_subslot)},
                     {"SubmoduleIdentNumber", ident_text(module.submodules[2].ident)},
                     {"TextId", text_id("Port 1")},
                     {"MAUTypes", "16"}});
    add_element(port.append_child("MAUTypeList"), "MAUTypeItem", {{"Value", "16"}});
  }

  void add_image_module(pugi::xml_node list) {
    const pn::ModuleType& module = catalogue_.access_points.front().modules.back();
    const std::string summary = "A request and its reply. The words have their low byte first.";
    pugi::xml_node item = add_element(
        list, "ModuleItem", {{"ID", "IMAGE"}, {"ModuleIdentNumber", ident_text(module.ident)}});
    add_info(item, module.name, summary);
    pugi::xml_node submodule =
        add_element(item.append_child("VirtualSubmoduleList"), "VirtualSubmoduleItem",
                    {{"ID", "IMAGE_1"},
                     {"SubmoduleIdentNumber", ident_text(module.submodules[0].ident)},
                     {"MayIssueProcessAlarm", "false"}});
    const pugi::xml_node data = submodule.append_child("IOData");
    for (const char* way : {"Input", "Output"}) {
      const pugi::xml_node items =
          add_element(data, way, {{"Consistency", "All items consistency"}});
      for (const char* byte : {"Action", "Group", "Identifier", "Consistency"})
        add_element(items, "DataItem", {{"DataType", "Unsigned8"}, {"TextId", text_id(byte)}});
      // Bytes, since a tool would take a word to have its high byte first.
      add_element(items, "DataItem",
                  {{"DataType", "OctetString"},
                   {"Length", std::to_string(2 * bus::cyclic::words)},
                   {"TextId", text_id("Data words")}});
    }
    add_info(submodule, module.name, summary);
  }

  const core::Profile& model_;
  pn::Catalogue catalogue_;
  pugi::xml_document document_;
  std::vector<std::string> texts_;
};

}  // namespace

pn::Catalogue catalogue_of(const core::Profile& model) {
  if (model.profinet_device_id == 0)
    throw InputError(fmt::format("the {} has no PROFINET, and so no GSDML file", model.title));
  return pn::own_catalogue("zonetwin " + product_of(model), model.profinet_device_id,
                           bus::cyclic::image_size);
}

std::string gsdml_text(const core::Profile& model) { return GsdmlWriter(model).write(); }

std::string gsdml_file_name(const core::Profile& model) {
  return fmt::format("GSDML-V2.35-zonetwin-{}-{}.xml", product_of(model), gsdml_date);
}

}  // namespace zonetwin::sim
