-- Steers mpv as a viewer would: at 1 s it pauses for 2 s, and at 3 s it seeks to 8 s.
local stage = "start"

mp.observe_property("time-pos", "number", function(_, position)
  if stage == "start" and position and position >= 1 then
    stage = "paused"
    mp.set_property_bool("pause", true)
    mp.add_timeout(2, function()
      print("resumed")
      stage = "resumed"
      mp.set_property_bool("pause", false)
    end)
  elseif stage == "resumed" and position and position >= 3 then
    stage = "sought"
    mp.commandv("seek", "8", "absolute")
  end
end)
