#pragma once

#include <array>

#include "tps/scenario/formats/place.h"
#include "tps/scenario/text_stream.h"
#include "tps/scenario/track.h"

namespace tps {

enum class FcdKind : std::uint8_t { vehicle, person, container };

inline constexpr std::array<std::string_view, 3> kFcdKindNames{"vehicle", "person", "container"};

struct FcdObject {
  FcdKind kind{};
  std::string_view id;
  Vector3 at;
  std::string_view speed;  // as written, if it is
};

// Is told what SUMO's floating car data says, in the file's order. Times never fall.
class FcdListener {
 public:
  virtual ~FcdListener() = default;

  virtual void begin_step(Time time) = 0;
  virtual void add(const FcdObject& object, const Place& place) = 0;
  virtual void end_step() = 0;
};

// What precedes the root element: declarations and comments.
std::string_view xml_prolog(std::string_view head);

// If the text ends before the root is closed, returns its last line. Throws InputError.
std::optional<std::size_t> parse_fcd(TextStream& text, FcdListener& listener);
// The same for the stream's head, which stays unread.
void parse_fcd_head(TextStream& text, FcdListener& listener);

}  // namespace tps
