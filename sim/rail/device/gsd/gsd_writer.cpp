#include <fmt/format.h>

#include <algorithm>

#include "bus_emulators/profibus/process_image.hpp"
#include "sim/io/error.hpp"
#include "sim/rail/device/gsd/gsd.hpp"

namespace zonetwin::sim {
namespace {

// At faster rates a PC cannot answer within the longest time that the tools take, about 1,000 bits.
constexpr std::array served_rates{"9.6", "19.2", "45.45", "93.75"};
constexpr int max_tsdr_bits = 1000;

// "FP08, FP16, FP16+".
std::string models_with_ident(int ident) {
  std::vector<std::string_view> titles;
  for (const core::Profile& model : core::profiles()) {
    if (model.profibus_ident == ident)
      titles.push_back(model.title.substr(model.title.find(' ') + 1));
  }
  return fmt::format("{}", fmt::join(titles, ", "));
}

}  // namespace

std::string gsd_text(const core::Profile& model) {
  if (model.profibus_ident == 0)
    throw InputError(fmt::format("the {} has no PROFIBUS, so it has no GSD file", model.title));
  const bus::profibus::Catalogue catalogue = bus::profibus::catalogue_of(model);
  const bus::profibus::Sizes most =
      bus::profibus::layouts_of(model, model.zone_counts.back()).front().sizes;
  std::string text =
      "; A digital twin, not the vendor's device. Not certified.\r\n#Profibus_DP\r\n";
  const auto add = [&](std::string_view key, const auto& value) {
    text += fmt::format("{} = {}\r\n", key, value);
  };
  add("GSD_Revision", 2);
  add("Vendor_Name", "\"zonetwin\"");
  add("Model_Name", in_quotes(models_with_ident(catalogue.ident)));
  add("Revision", "\"1\"");
  add("Ident_Number", fmt::format("0x{:04X}", catalogue.ident));
  add("Protocol_Ident", 0);
  add("Station_Type", 0);
  add("FMS_supp", 0);
  add("Hardware_Release", "\"1\"");
  add("Software_Release", "\"1\"");
  for (const char* rate : served_rates) add(fmt::format("{}_supp", rate), 1);
  for (const char* rate : served_rates) add(fmt::format("MaxTsdr_{}", rate), max_tsdr_bits);
  add("Freeze_Mode_supp", int{catalogue.can_freeze});
  add("Sync_Mode_supp", int{catalogue.can_sync});
  add("Auto_Baud_supp", 0);
  add("Set_Slave_Add_supp", 0);
  add("Fail_Safe", int{catalogue.is_fail_safe});
  add("User_Prm_Data_Len", 0);
  add("Min_Slave_Intervall", 10);
  add("Max_Diag_Data_Len", 6);
  add("Slave_Family", 5);  // controllers
  add("Modular_Station", int{catalogue.modules.size() > 1});
  if (catalogue.modules.size() > 1) {
    add("Max_Module", catalogue.most_modules);
    add("Max_Input_Len", most.inputs);
    add("Max_Output_Len", most.outputs);
    add("Max_Data_Len", most.inputs + most.outputs);
  }
  for (const auto& [name, identifiers] : catalogue.modules) {
    add("Module", fmt::format("\"{}\" 0x{:02X}", name, fmt::join(identifiers, ",0x")));
    text += "EndModule\r\n";
  }
  return text;
}

std::string gsd_file_name(const core::Profile& model) {
  return fmt::format("ZTWN{:04X}.GSD", model.profibus_ident);
}

}  // namespace zonetwin::sim
