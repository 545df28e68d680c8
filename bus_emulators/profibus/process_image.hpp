// A model's own images, as a slave carries them. Only this part knows whose they are.
#pragma once

#include "bus_emulators/cyclic/image.hpp"
#include "bus_emulators/elotech/image.hpp"
#include "bus_emulators/plain_words.hpp"
#include "bus_emulators/profibus/catalogue.hpp"

namespace zonetwin::bus::profibus {

// One that a master can choose by its configuration.
struct Layout {
  std::string name;
  Sizes sizes;
  std::optional<elotech::Module> module;  // none for Feller's
  std::optional<Sizes> last_part;         // of an image that two modules can make up
};

// The fullest comes first.
std::vector<Layout> layouts_of(const core::Profile& model, int zones);

// The twin's own, with the modules for every zone count.
Catalogue catalogue_of(const core::Profile& model);

class ProcessImage {
 public:
  ProcessImage(const Layout& layout, int delay_cycles);

  Sizes sizes() const { return sizes_; }
  // One bus cycle, which gives the inputs. With no outputs, the device is only looked at.
  Bytes exchange(core::Controller& device, ByteView outputs, Answer& out);

 private:
  Sizes sizes_;
  std::optional<cyclic::Exchange> feller_;  // one of these two
  std::optional<elotech::Exchange> elotech_;
};

Decoded decode_images(const core::Controller& device, ByteView outputs, ByteView inputs);

}  // namespace zonetwin::bus::profibus
