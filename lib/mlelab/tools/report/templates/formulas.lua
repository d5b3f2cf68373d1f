-- Reads a JSON list of [TeX, definitions, displayed], and writes one of [MathML, Typst].
local options = pandoc.WriterOptions { html_math_method = "mathml", wrap_text = "none" }

local function convert(tex, definitions, displayed)
  if definitions ~= "" then
    local read = pandoc.read(definitions .. "\\[" .. tex .. "\\]", "latex")
    read:walk { Math = function(expanded) tex = expanded.text end }
  end
  local formula = pandoc.Pandoc { pandoc.Plain { pandoc.Math(displayed and "DisplayMath" or "InlineMath", tex) } }
  return { pandoc.write(formula, "html", options), (pandoc.write(formula, "typst", options):gsub("%s+$", "")) }
end

local answers = {}
for k, request in ipairs(pandoc.json.decode(io.read("a"), false)) do
  local converted, forms = pcall(convert, table.unpack(request))
  answers[k] = converted and forms or { "", "" }
end
io.write(pandoc.json.encode(answers))
