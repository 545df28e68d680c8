#include "bus_emulators/profinet/record_calls.hpp"

#include <fmt/core.h>

namespace zonetwin::bus::profinet {
namespace {

constexpr int multiple_write = 0xE040;
constexpr std::size_t record_header_size = 64;

int header_type(Service service) { return service == write_service ? 0x0008 : 0x0009; }

void add_header(Writer& blocks, Service service, const RecordHeader& header, std::size_t length,
                Status status) {
  blocks.block(0x8000 | header_type(service), [&](Writer& block) {
    const RecordAddress& address = header.address;
    block.u16(header.sequence)
        .uuid(header.relation)
        .u32(address.api)
        .u16(address.slot)
        .u16(address.subslot);
    block.u16(0).u16(address.index).u32(length).u32(0).u32(status).zeros(16);
  });
}

std::string record_words(std::string_view verb, const RecordAddress& address) {
  return fmt::format("{} record 0x{:04X} of slot {}, subslot 0x{:X}", verb, address.index,
                     address.slot, address.subslot);
}

Status write_one(StationState& station, Relation& relation, const RecordHeader& header,
                 Reader& rest, Writer& answers) {
  const ByteView data = rest.take(header.length);
  const Status status = rest.ok() ? write_record(station, relation, header.address, data)
                                  : record_failure(write_service, wrong_length);
  add_header(answers, write_service, header, 0, status);
  return status;
}

}  // namespace

std::optional<RecordHeader> read_record_header(Reader& blocks, Service service) {
  const std::optional<Block> block = read_block(blocks);
  if (!block || block->type != header_type(service) ||
      block->content.size() + 6 != record_header_size)
    return std::nullopt;
  Reader fields(block->content);
  RecordHeader header{fields.u16(), fields.uuid(), {fields.u32(), fields.u16(), fields.u16()}};
  fields.u16();
  header.address.index = fields.u16();
  header.length = fields.u32();
  return header;
}

CallResult serve_read(const StationState& station, const Relation* relation,
                      const RecordHeader& header, std::size_t room) {
  Record record = read_record(station, relation, header.address);
  record.data.resize(std::min(
      {record.data.size(), std::size_t{header.length}, room - std::min(room, record_header_size)}));
  Writer blocks;
  add_header(blocks, read_service, header, record.data.size(), 0);
  return {{record_words("read", header.address),
           record.status == 0 ? counted(record.data.size(), "byte") : ""},
          record.status,
          blocks.bytes(record.data).result()};
}

CallResult serve_write(StationState& station, Relation& relation, const RecordHeader& header,
                       ByteView rest) {
  Reader reader(rest);
  Writer answers;
  if (header.address.index != multiple_write) {
    const Status status = write_one(station, relation, header, reader, answers);
    return {{record_words("write", header.address)}, status, answers.result()};
  }
  Reader writes(reader.take(header.length));
  Status first_failure = reader.ok() ? 0 : record_failure(write_service, wrong_length);
  while (writes.has_more()) {
    const std::optional<RecordHeader> inner = read_record_header(writes, write_service);
    const Status status = inner ? write_one(station, relation, *inner, writes, answers)
                                : failure(write_service, in_record, 1);
    if (first_failure == 0) first_failure = status;
    if (!inner) break;
    writes.skip_padding((4 - inner->length % 4) % 4);
  }
  Writer blocks;
  add_header(blocks, write_service, header, answers.size(), first_failure);
  return {{"write " + counted(answers.size() / record_header_size, "record")},
          first_failure,
          blocks.bytes(answers.result()).result()};
}

}  // namespace zonetwin::bus::profinet
